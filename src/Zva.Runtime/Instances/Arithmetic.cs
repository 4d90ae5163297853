using System.ComponentModel;
using Zva.Shared;

namespace Zva.CompilerServices;

/// <summary>What a kernel needs beyond <see cref="Math"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Arithmetic
{
    /// <summary>x².</summary>
    public static double Square(double x) => x * x;

    /// <summary>x³.</summary>
    public static double Cube(double x) => x * x * x;

    /// <summary>exp(x) - 1, with all its digits.</summary>
    public static double Expm1(double x) => Digits.Expm1(x);

    /// <summary>log(1 + x), with all its digits.</summary>
    public static double Log1p(double x) => Digits.Log1p(x);

    /// <summary>1 - x, for the decimal number that x was written as.</summary>
    public static double Complement(double x) => Digits.Complement(x);

    /// <summary>A whole number for a derived slot, which only parameters far above their defaults can make too large for one.</summary>
    /// <exception cref="ModelException">It does not fit.</exception>
    public static int ToSlot(double value, string name, Place place) => Math.Abs(value) <= int.MaxValue
        ? (int)value
        : throw Errors.BadSetting($"The whole number {name} must be within ±2147483647", value, place);
}
