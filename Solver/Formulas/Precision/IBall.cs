namespace Subdiffusion.Solver.Formulas;

/// <summary>
/// A number with a bound on all the rounding that went into it. What has no value, such as 1/0, has no finite bound.
/// </summary>
internal interface IBall<T> : IEquatable<T>
    where T : struct, IBall<T>
{
    /// <summary>The midpoint, rounded.</summary>
    double Value { get; }

    /// <summary>That of the midpoint.</summary>
    int Sign { get; }

    /// <summary>The true number is no further than this from the midpoint.</summary>
    double Radius { get; }

    /// <summary>The radius over the midpoint's size; 0 for an exact 0. Under 1, the sign is certain.</summary>
    double RelativeRadius { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    /// <summary>The double itself, for work with so many bits.</summary>
    static abstract T Exactly(double value, int bits);

    static abstract T Of(BigBall number);

    BigBall ToBig();

    T Exp();

    T Log();
}
