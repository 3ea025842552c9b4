namespace Subdiffusion.Solver.Formulas;

/// <summary>A direction in (x, y, t).</summary>
internal readonly record struct Ray(double X, double Y, double T)
{
    public static readonly Ray Later = new(0, 0, 1);

    public Variables Moves => (X == 0 ? 0 : Variables.X) | (Y == 0 ? 0 : Variables.Y) | (T == 0 ? 0 : Variables.T);
}

/// <summary>
/// Expands a bound formula at point + h·direction as a <see cref="AsymptoticSeries"/> in h. No step is chosen, so the result
/// depends on no unit, and what cancels does so in the coefficients, where it costs no digits.
/// </summary>
internal sealed class Asymptotics(PointValues point, Ray direction, int length)
{
    private readonly Dictionary<Call, (AsymptoticSeries AsymptoticSeries, int Depth)> _known = [];

    public AsymptoticSeries Of(Expr formula) => Of(formula, length);

    /// <summary>A function in terms of others, for where it has a pole or its argument diverges.</summary>
    private static Expr? Identity(string name, Expr z, int sign) =>
        name switch
        {
            "sinh" => (Functions.Exp.Of(z) - Functions.Exp.Of(-z)) / 2,
            "cosh" => (Functions.Exp.Of(z) + Functions.Exp.Of(-z)) / 2,
            "tanh" => 1 - 2 / (Functions.Exp.Of(2 * z) + 1),
            "expm1" => Functions.Exp.Of(z) - 1,
            "asinh" => sign * Functions.Log.Of(sign * z + Functions.Sqrt.Of(z * z + 1)),
            "acosh" => Functions.Log.Of(z + Functions.Sqrt.Of(z * z - 1)),
            "atanh" => Functions.Log.Of((1 + z) / (1 - z)) / 2,
            "log1p" => Functions.Log.Of(1 + z),
            "erfcx" => Functions.MittagLeffler.Of(0.5, 1, -z),
            _ => null,
        };

    /// <summary>The value where the arguments tend, and how far their rounding could move it.</summary>
    private static AsymptoticTerm ValueAt(Function function, AsymptoticSeries[] arguments)
    {
        AsymptoticTerm last = arguments[^1].Constant;
        double value = At(last.Coefficient);
        double above = Math.Abs(At(last.Coefficient + 2 * last.Error) - value);
        double below = Math.Abs(At(last.Coefficient - 2 * last.Error) - value);
        double moved = double.MinNumber(above, below);
        return new(
            value,
            Magnitude.One,
            (double.IsFinite(moved) ? moved : 0) + 4 * AsymptoticTerm.Rounding * Math.Abs(value)
        );

        double At(double z) =>
            arguments.Length switch
            {
                1 => function.Scalar(z, 0, 0),
                2 => function.Scalar(arguments[0].Constant.Coefficient, z, 0),
                _ => function.Scalar(arguments[0].Constant.Coefficient, arguments[1].Constant.Coefficient, z),
            };
    }

    private static AsymptoticSeries BySign(AsymptoticSeries z, Func<int, AsymptoticSeries> value)
    {
        if (z.Sign is { } sign)
        {
            return value(sign);
        }

        return z == AsymptoticSeries.Undefined ? z : AsymptoticSeries.Unknown;
    }

    /// <summary>floor, ceil and round take the value of the side from which their argument comes.</summary>
    private static AsymptoticSeries Stair(Function function, AsymptoticSeries z)
    {
        if (!z.Converges)
        {
            return z + AsymptoticSeries.Bounded(Magnitude.One);
        }

        double nudge = 8 * z.Constant.Error + double.Epsilon;
        return BySign(z.Vanishing, side => function.Scalar(z.Constant.Coefficient + side * nudge, 0, 0));
    }

    /// <param name="e">A part of the formula, or of a derivative of one.</param>
    /// <param name="depth">How many more times a function may be replaced by its derivative.</param>
    private AsymptoticSeries Of(Expr e, int depth)
    {
        if (e is not Call call)
        {
            return e.Variables switch
            {
                Variables.X => AsymptoticSeries.Line(point[e], direction.X, length),
                Variables.Y => AsymptoticSeries.Line(point[e], direction.Y, length),
                Variables.T => AsymptoticSeries.Line(point[e], direction.T, length),
                _ => point[e],
            };
        }

        if (!_known.TryGetValue(call, out (AsymptoticSeries AsymptoticSeries, int Depth) known) || known.Depth < depth)
        {
            // What stands still has its plain value, even by way of infinity, as exp(-1/t) has at t = 0.
            AsymptoticSeries series = Expand(call, depth);
            bool plain = !series.IsProper && !call.Has(direction.Moves) && double.IsFinite(point[call]);
            known = (plain ? point[call] : series, depth);
            _known[call] = known;
        }

        return known.AsymptoticSeries;
    }

    private AsymptoticSeries Expand(Call f, int depth)
    {
        // A condition says on which side the point itself lies, so it is not moved.
        if ((Piecewise.IsComparison(f) || f.Function == Piecewise.Step) && double.IsFinite(point[f]))
        {
            return point[f];
        }

        AsymptoticSeries a = Of(f[0], depth);
        return f.Function.Name switch
        {
            "+" => a + Second(),
            "-" => f.Function == Functions.Negate ? -a : a - Second(),
            "*" => a * Second(),
            "/" => Second().IsZero ? AsymptoticSeries.Undefined : a * Second().Pow(-1),
            "^" => Second().IsConstant ? a.Pow(Second().Constant.Coefficient) : (Second() * a.Log()).Exp(),
            "sqrt" => a.Pow(0.5),
            "cbrt" => BySign(a, sign => sign * (sign * a).Pow(1.0 / 3)),
            "exp" => a.Exp(),
            "log" => a.Log(),
            "log2" => a.Log() * (1 / Math.Log(2)),
            "log10" => a.Log() * (1 / Math.Log(10)),
            "tan" => Of(Functions.Sin.Of(f[0]) / Functions.Apply("cos", f[0]), depth),
            "abs" => a.Sign < 0 ? -a : a,
            "sign" or "step" => BySign(a, sign => f.Function.Scalar(sign, 0, 0)),
            "<" or "<=" or ">" or ">=" => BySign(a - Second(), sign => f.Function.Scalar(sign, 0, 0)),
            "min" => BySign(a - Second(), sign => sign < 0 ? a : Second()),
            "max" => BySign(a - Second(), sign => sign > 0 ? a : Second()),
            "if" => BySign(a, sign => Of(sign == 0 ? f[2] : f[1], depth)),
            "floor" or "ceil" or "round" => Stair(f.Function, a),
            _ => Smooth(f, depth),
        };

        AsymptoticSeries Second() => Of(f[1], depth);
    }

    private AsymptoticSeries Smooth(Call f, int depth)
    {
        AsymptoticSeries[] arguments = [.. f.Arguments.Select(argument => Of(argument, depth))];
        AsymptoticSeries z = arguments[^1];
        if (z.Diverges && arguments[..^1].All(argument => argument.IsConstant))
        {
            return AtInfinity(f, arguments, depth);
        }

        if (!arguments.All(argument => argument.Converges))
        {
            return arguments.Contains(AsymptoticSeries.Undefined)
                ? AsymptoticSeries.Undefined
                : AsymptoticSeries.Unknown;
        }

        AsymptoticTerm value = ValueAt(f.Function, arguments);
        if (!double.IsFinite(value.Coefficient))
        {
            bool pole = f.Function == Functions.Gamma && z.Constant.Coefficient is <= 0 and > -170;
            Expr? same = pole ? Functions.Gamma.Of(f[0] + 1) / f[0] : Identity(f.Function.Name, f[0], 1);
            return same is null ? value.Coefficient : Of(same, depth);
        }

        if (value.Coefficient == 0 && f.Function.Name == "erfc")
        {
            return AsymptoticSeries.Flat;
        }

        // Of mittag_leffler, only the derivative in the last argument is known.
        if (depth == 0 || z.IsConstant || !arguments[..^1].All(argument => argument.IsConstant))
        {
            Magnitude change = arguments.Select(argument => argument.Vanishing.Size).Aggregate(Magnitude.Larger);
            return AsymptoticSeries.Of(value) + AsymptoticSeries.Bounded(change);
        }

        return AsymptoticSeries.Of(value) + Change(f, z, depth);
    }

    /// <summary>f(z) − f(z₀) = ∫ f′(z) dz, so each function's own derivative gives its Taylor series.</summary>
    private AsymptoticSeries Change(Call f, AsymptoticSeries z, int depth) =>
        (Of(f.Function.Partial(f, f.Arguments.Length - 1), depth - 1) * z.Rate()).FromRate();

    private AsymptoticSeries AtInfinity(Call f, AsymptoticSeries[] arguments, int depth)
    {
        AsymptoticSeries z = arguments[^1];
        int sign = z.Sign!.Value;
        return f.Function.Name switch
        {
            "sin" or "cos" => AsymptoticSeries.Bounded(Magnitude.One),
            "asin" or "acos" => AsymptoticSeries.Undefined,
            "atan" or "erf" or "erfc" => f.Function.Scalar(sign * double.PositiveInfinity, 0, 0) + Change(f, z, depth),
            "mittag_leffler" => sign > 0 ? AsymptoticSeries.Huge : MittagLefflerTail(arguments),
            var name => Identity(name, f[0], sign) is { } same ? Of(same, depth) : AsymptoticSeries.Unknown,
        };
    }

    /// <summary>E_{α,β}(z) ~ −Σ z^−k / Γ(β − αk) as z → −∞, for α &lt; 2.</summary>
    private AsymptoticSeries MittagLefflerTail(AsymptoticSeries[] arguments)
    {
        double alpha = arguments[0].Constant.Coefficient;
        double beta = arguments[1].Constant.Coefficient;
        AsymptoticSeries reciprocal = arguments[2].Pow(-1);
        AsymptoticSeries sum = AsymptoticSeries.Bounded(reciprocal.Size);
        for (int k = length; k > 0; k--)
        {
            sum = reciprocal * (sum - Elementary.ReciprocalGamma(beta - alpha * k));
        }

        return alpha < 2 ? sum : AsymptoticSeries.Unknown;
    }
}
