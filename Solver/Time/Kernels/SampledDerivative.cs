using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Formulas;
using static System.FormattableString;

namespace Subdiffusion.Solver.Time;

/// <summary>One term q(t) D_t^α(t), ready to evaluate. One that varies belongs to one thread.</summary>
internal sealed class SampledDerivative
{
    // A formula that ends at 0 or 1, such as 0.1 + 0.9*t, may pass it by rounding.
    private const double Slack = 1e-15;

    // Order 0 is the limit of the others, and this is that limit to rounding. The modes divide by the order.
    private const double LeastOrder = 1e-20;

    private readonly Tape? _order;
    private readonly Tape? _weight;
    private readonly double _constantWeight;
    private readonly string _name;

    /// <summary>The formulas are in t alone, and <paramref name="name"/> is what messages call the term.</summary>
    /// <exception cref="SolveException">A constant order or weight is out of range.</exception>
    public SampledDerivative(Expr order, Expr weight, string name)
    {
        _name = name;
        _order = order.HasT ? new Tape(order) : null;
        _weight = weight.HasT ? new Tape(weight) : null;
        ConstantOrder = order.HasT ? null : CheckedOrder(ValueOf(order), null);
        _constantWeight = weight.HasT ? 0 : CheckedWeight(ValueOf(weight), null);
    }

    /// <summary>Null if the order varies.</summary>
    public double? ConstantOrder { get; }

    public bool IsConstant => _order is null && _weight is null;

    /// <exception cref="SolveException">It is not in [0, 1].</exception>
    public double Order(double t) => ConstantOrder ?? CheckedOrder(_order!.At(0, t), t);

    /// <exception cref="SolveException">It is not positive and finite.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Weight(double t) => _weight is null ? _constantWeight : CheckedWeight(_weight.At(0, t), t);

    /// <summary>The order that the schemes are given for one from 0 to 1.</summary>
    public static double InRange(double order) => Math.Clamp(order, LeastOrder, 1);

    private static double ValueOf(Expr constant) =>
        constant is Number number ? number.Value : new Tape(constant).At(0, 0);

    private double CheckedOrder(double order, double? t) =>
        order is >= -Slack and <= 1 + Slack
            ? InRange(order)
            : throw OutOfRange("order", _order, order, t, "from 0 to 1");

    private double CheckedWeight(double weight, double? t) =>
        weight > 0 && double.IsFinite(weight)
            ? weight
            : throw OutOfRange("weight", _weight, weight, t, "positive and finite");

    private SolveException OutOfRange(string what, Tape? formula, double value, double? t, string range) =>
        new(
            formula is null
                ? Invariant($"The {what} of {_name} is {value}, but must be {range}.")
                : Invariant($"The {what} `{formula.Expression}` of {_name} is {value:G6} at t = {t:G6}, ")
                    + $"but must be {range}."
        );
}
