using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;
using Zva.Choice;

namespace Zva.Tests.Properties;

/// <summary>Every method, on every measure that it serves, against the exact solver.</summary>
public class UnbiasednessTests
{
    private const int Runs = 4000;

    private static readonly ConcurrentDictionary<Measure, double> Solved = new();

    private static readonly Dictionary<string, Estimator> Estimators = new Estimator[]
    {
        new(Method.Crude),
        new(Method.Sfb),
        new(Method.Bfb),
        new(Method.Sfb) { Bias = 0.3, Forcing = Forcing.Always },
        new(Method.Bfb) { Bias = 0.3, Forcing = Forcing.None },
        new(Method.Sfb) { Control = Control.Plus },
        new(Method.Bfb) { Control = Control.PlusPlus },
        new(Method.Sblr),
        new(Method.Scaled) { Factor = 2 },
        new(Method.Scaled) { Factor = 1.5, Weights = Weights.Path },
        new(Method.Zva),
        new(Method.Zva) { Guess = Guess.FirstVisit },
        new(Method.Zva) { Guess = Guess.BestPath },
        new(Method.Zva) { Guess = Guess.BestPath, Correction = Correction.V1 },
        new(Method.Zva) { Guess = Guess.BestPath, Correction = Correction.V3 },
        new(Method.Zva) { Guess = Guess.BestPath, Correction = Correction.Fitted },
        new(Method.Zva) { Guess = Guess.SingleType },
        new(Method.Zva) { Guess = Guess.SingleType, Correction = Correction.V2 },
        new(Method.Zva) { Guess = Guess.SingleType, Correction = Correction.V4 },
        new(Method.Zva) { Guess = Guess.Order },
        new(Method.Zva) { Guess = Guess.Dominant },
        new(Method.Zva) { Guess = Guess.Dominant, Control = Control.Plus },
        new(Method.Zva) { Guess = Guess.Dominant, Control = Control.PlusPlus },
    }.ToDictionary(estimator => estimator.ToString());

    public static TheoryData<string> Names => [.. Estimators.Keys, RandomModels.UsersGuess];

    /// <summary>
    /// No interval may miss without a warning, and the errors may not lean one way, which finds a bias of half a standard error.
    /// Results with warnings count toward the lean, since leaving out those with one large run would itself be a bias.
    /// </summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void The_method_is_unbiased_on_random_models(string name)
    {
        var errors = new List<double>();
        int seed = 0, sound = 0;
        double quantile = Normal.InvCDF(0, 1, (1 + Sampling.Confidence) / 2);
        foreach (var (measure, label) in RandomModels.All)
        {
            var estimator = Estimators.GetValueOrDefault(name) ?? measure.Model.Estimators[name].Estimator!;
            if (Applicability.Serves(estimator, measure.Question))
            {
                double exact = Solved.GetOrAdd(measure, Sampling.Solve);
                var estimate = measure.Sample(estimator, Runs, ++seed, threads: 1);
                double halfWidth = Math.Max(estimate.High - estimate.Value, estimate.Value - estimate.Low);
                double error = (estimate.Value - exact) / (halfWidth + (1e-9 * exact) + double.Epsilon);
                Assert.True(estimate.Warnings.Count > 0 || Math.Abs(error) <= 1.2, $"{estimate}, but it is {exact}, with {label}");
                sound += estimate.Warnings.Count == 0 ? 1 : 0;
                errors.Add(quantile * error);
            }
        }

        errors.RemoveAll(double.IsNaN);
        Assert.True(sound >= 30, $"Only {sound} of {seed} results have no warning, which tests too little.");
        Assert.InRange(errors.Sum() / Math.Sqrt(errors.Count), -4, 4);
    }
}
