using MathNet.Numerics.Distributions;

namespace Zva.Compiler.Import.OpenPsa;

/// <summary>Writes a random deviate as its mean, and the distribution that the language has for it.</summary>
internal static class Deviates
{
    public static bool Has(string tag) =>
        tag is "uniform-deviate" or "normal-deviate" or "lognormal-deviate" or "gamma-deviate" or "beta-deviate";

    /// <summary>The distribution is null if the language lacks it, or if a plain number is outside its limits.</summary>
    public static (Term Mean, string? Law) Of(string tag, Term[] arguments)
    {
        static bool Fits(Term term, double least, double most) => term.Value is not { } value || (value >= least && value <= most);
        var (first, second) = (arguments[0], arguments[1]);
        var (mean, fits, law) = (tag, arguments) switch
        {
            ("uniform-deviate", _) => ((first + second) / 2, !(first.Value >= second.Value), $"uniform({first}, {second})"),
            ("lognormal-deviate", [_, _, { Value: 0.95 }]) =>
                (first, Fits(first, 1e-100, 1e100) && Fits(second, 1.01, 3000), $"lognormal(mean = {first}, error_factor = {second})"),
            ("lognormal-deviate", [_, _, { Value: > 0.5 and < 1 and var level }]) when Normal.InvCDF(0, 1, level) is var score => (
                first,
                Fits(first, 1e-100, 1e100) && Fits(second, Math.Exp(0.002 * score), Math.Exp(4.9 * score)),
                $"lognormal(mean = {first}, sigma = {Term.Call("log", second) / score})"),
            ("lognormal-deviate", [_, _]) => (
                Term.Call("exp", first + (Term.Power(second, 2) / 2)),
                Fits(first, -200, 200) && Fits(second, 0.001, 5),
                $"lognormal(median = exp({first}), sigma = {second})"),
            ("gamma-deviate", _) =>
                (first * second, Fits(first, 0.1, 1e6) && Fits(second, 1e-90, 1e90), $"gamma(shape = {first}, mean = {first * second})"),
            ("beta-deviate", _) => (first / (first + second), Fits(first, 0.1, 1e4) && Fits(second, 0.1, 1e12), $"beta({first}, {second})"),
            _ => (first, false, ""),
        };
        return (mean, fits ? law : null);
    }
}
