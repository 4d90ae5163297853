using System.Text.Json;
using Zva;
using Zva.Studies;

namespace Released;

/// <summary>A user's program, written against version 0.1.0.</summary>
internal static class UserProgram
{
    public static string Run()
    {
        var options = new EstimateOptions { Confidence = 0.9999, Seed = 5, Threads = 2, Time = TimeSpan.FromMinutes(2) };
        var sampled = options with { Estimator = new(Method.Zva), Precision = 0.02 };
        var biased = options with { Estimator = new(Method.Bfb) { Bias = 0.6, Forcing = Forcing.Always }, Runs = 1 << 14 };
        var parameters = new Shelf.Parameters { DiskCount = 5, Epsilon = 0.02 };
        var shelf = new Shelf(parameters with { RebuildTime = 3 });
        IModel model = shelf;
        Axis[] axes = [new("disk_count", 3, 4), Axis.Logarithmic("ε", 1e-3, 1e-2, 2)];
        var emitted = new Emitted.Shelf(new() { DiskCount = 5 });

        return JsonSerializer.Serialize(new
        {
            model.Name,
            Parameters = model.Parameters.Select(each => $"{each.Name}: {each.Kind}"),
            Measures = model.Measures.Select(each => $"{each.Name}: {each.Kind}"),
            Exact = Show(shelf.Life.Estimate()),
            Biased = Show(shelf.Loss.Estimate(biased, new Progress<EstimateProgress>(), CancellationToken.None)),
            Crude = Show(shelf.Loss.Estimate(biased with { Estimator = new(Method.Crude) { Bias = 0.9 } })),
            Named = Show(shelf.Mu.Estimate(model.Estimators["Quick"] with { Confidence = 0.9999 })),
            Changed = Show(model.WithParameters(new Dictionary<string, double> { ["ε"] = 0.001 }).Measures[0].Estimate(sampled)),
            Sweep = Study.Sweep([shelf.Mu], axes, options, CancellationToken.None)
                .Select(row => new { row.Values, Estimate = Show(row.Estimate!) }),
            Shares = Study.Explain(shelf.Mu).Shares
                .Select(share => new { share.Name, value = share.Value, low = share.Low, high = share.High }),
            Compared = Study.Compare(shelf.Mu, [new(Method.Sfb)], options with { Runs = 1 << 14 }).Rows.Select(row => Show(row.Estimate!)),
            Chain = Show(MarkovChain.ExpectedCost(new Ruin(), start: 1, options with { Runs = 1 << 14 })),
            Refusal = Refusal(() => new Shelf(new() { DiskCount = -1 })),
            Emitted = ((IModel)emitted).Measures.Select(measure => new[] { Show(measure.Estimate()), Show(measure.Estimate(sampled)) }),
        });
    }

    private static object Show(Estimate estimate) =>
        new { estimate.Measure, value = estimate.Value, low = estimate.Low, high = estimate.High, Warnings = estimate.Warnings.Count };

    private static object Refusal(Func<IModel> make)
    {
        try
        {
            return make().Name;
        }
        catch (ModelException exception)
        {
            return new { exception.Code, exception.Line, exception.Column };
        }
    }

    private readonly struct Ruin : IMarkovChain<int>
    {
        public bool IsAbsorbing(int state) => state is 0 or 10;

        public void AddTransitions(int state, Transitions<int> transitions)
        {
            transitions.Add(state + 1, 0.2, cost: state == 9 ? 1 : 0);
            transitions.Add(state - 1, 0.8);
        }

        public double Guess(int state) => Math.Pow(4, state - 10);
    }
}
