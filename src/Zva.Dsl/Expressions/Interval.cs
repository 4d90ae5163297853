namespace Zva.Dsl.Expressions;

/// <summary>Bounds on a number. They need not be tight. An infinite one stands for a finite value of any size, so 0 × ∞ is 0.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    public static Interval NonNegative => new(0, double.PositiveInfinity);

    /// <summary>The integers whose negation is an <see cref="int"/> too.</summary>
    public bool FitsInt => IsWithin(-int.MaxValue, int.MaxValue);

    public static Interval operator -(Interval a) => new(-a.High, -a.Low);

    public static Interval operator +(Interval a, Interval b) => Checked(a.Low + b.Low, a.High + b.High);

    public static Interval operator *(Interval a, Interval b) => a.With(b, (x, y) => x == 0 || y == 0 ? 0 : x * y);

    public static Interval Of(double value) => Checked(value, value);

    public bool IsWithin(double low, double high) => Low >= low && High <= high;

    /// <summary>The bounds of an operation that is monotone in each operand.</summary>
    public Interval With(Interval other, Func<double, double, double> operation)
    {
        double a = operation(Low, other.Low), b = operation(Low, other.High);
        double c = operation(High, other.Low), d = operation(High, other.High);
        return Checked(Math.Min(Math.Min(a, b), Math.Min(c, d)), Math.Max(Math.Max(a, b), Math.Max(c, d)));
    }

    public Interval Union(Interval other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));

    /// <summary>The part that a number of at most this magnitude can reach.</summary>
    public Interval Within(double most) => new(Math.Min(Math.Max(Low, -most), most), Math.Max(Math.Min(High, most), -most));

    private static Interval Checked(double low, double high) => double.IsNaN(low) || double.IsNaN(high) ? Everything : new(low, high);
}
