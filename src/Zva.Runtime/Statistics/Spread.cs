using MathNet.Numerics;

namespace Zva.Statistics;

/// <summary>The distribution of an uncertain parameter, under its name in the table.</summary>
internal sealed record Spread(string Parameter, string Law, double[] Arguments)
{
    /// <summary>The value that it stays below with a probability.</summary>
    public double Quantile(double share) => (Law, Arguments) switch
    {
        ("uniform", [var least, var most]) => double.Lerp(least, most, share),
        ("loguniform", [var least, var most]) => least * Math.Pow(most / least, share),
        ("beta", [var a, var b]) => Beta(a, b, share),
        _ => Distribution.Of(Law, Arguments).Inverse(Exponential.Hazard(share)),
    };

    /// <summary>Bisection on the logarithm, which keeps the digits of a small probability.</summary>
    private static double Beta(double a, double b, double share)
    {
        var (low, high) = (-700.0, 0.0);
        for (int step = 0; step < 56; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = SpecialFunctions.BetaRegularized(a, b, Math.Exp(middle)) < share ? (middle, high) : (low, middle);
        }

        return Math.Exp(high);
    }
}
