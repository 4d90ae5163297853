using Zva.Algebra;

namespace Zva.Exact;

/// <summary>A non-negative value, and two numbers that enclose the true one. Arithmetic rounds them outward.</summary>
internal readonly record struct Bounds(double Value, double Low, double High)
{
    public double RelativeHalfWidth => High == Low ? 0 : (High - Low) / 2 / Value;

    public static Bounds operator +(Bounds a, Bounds b) => new Bounds(a.Value + b.Value, a.Low + b.Low, a.High + b.High).Widen(0, 0);

    public static Bounds operator -(Bounds a, Bounds b) => new Bounds(a.Value - b.Value, a.Low - b.High, a.High - b.Low).Widen(0, 0);

    public static Bounds operator *(Bounds a, Bounds b) =>
        a.High == 0 || b.High == 0 ? default : new Bounds(Times(a.Value, b.Value), Times(a.Low, b.Low), a.High * b.High).Widen(0, 0);

    public static Bounds operator /(Bounds a, Bounds b) =>
        a.High == 0 ? default : new Bounds(a.Value / b.Value, a.Low / b.High, a.High / b.Low).Widen(0, 0);

    public static Bounds Exactly(double value) => new(value, value, value);

    /// <summary>Allows for a relative and an absolute error, and for the rounding of one operation.</summary>
    public Bounds Widen(double relative, double absolute)
    {
        relative += 4 * Rounding.Unit;
        absolute += double.Epsilon;
        double low = (Math.Min(Low, double.MaxValue) * (1 - relative)) - absolute;
        return new(Value, low > 0 ? low : 0, relative < 1 ? (High / (1 - relative)) + absolute : double.PositiveInfinity);
    }

    public Bounds AtMost(double ceiling) => new(Math.Min(Value, ceiling), Math.Min(Low, ceiling), Math.Min(High, ceiling));

    private static double Times(double a, double b) => a == 0 || b == 0 ? 0 : a * b;
}
