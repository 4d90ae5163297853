namespace Zva.Shared;

/// <summary>
/// Functions that keep their digits where a number is close to 1. The first two use Kahan's corrections, since .NET's own merely subtract
/// and add 1, and so give 0 below 1e-16.
/// </summary>
/// <remarks>The compiler and the runtime must agree on them, so each compiles this file.</remarks>
internal static class Digits
{
    /// <summary>Within this distance of 1, a plain subtraction loses more than three digits.</summary>
    public const double Near = 1e-3;

    /// <summary>exp(x) - 1.</summary>
    public static double Expm1(double x)
    {
        double power = Math.Exp(x);
        return power == 1 ? x : x < -0.5 || x > 700 ? power - 1 : (power - 1) * (x / Math.Log(power));
    }

    /// <summary>log(1 + x).</summary>
    public static double Log1p(double x)
    {
        double sum = 1 + x;
        return sum == 1 || x > double.MaxValue ? x : Math.Log(sum) * (x / (sum - 1));
    }

    /// <summary>1 - x. An x near 1 that is within rounding of a decimal of 15 digits, such as 0.999999999999, is taken to be that.</summary>
    public static double Complement(double x)
    {
        const double Scale = 1e15, Rounding = 0.25;
        double scaled = (1 - x) * Scale, whole = Math.Round(scaled);
        return Math.Abs(1 - x) < Near && whole != 0 && Math.Abs(scaled - whole) < Rounding ? whole / Scale : 1 - x;
    }
}
