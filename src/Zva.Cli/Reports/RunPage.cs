using Zva.Cli.Output;
using Zva.Studies;

namespace Zva.Cli.Reports;

/// <summary>The report of <c>zva run</c>.</summary>
internal static class RunPage
{
    private static readonly TimeSpan CurveTime = TimeSpan.FromSeconds(5);

    public static Page Of(
        IReadOnlyList<Result> results, IReadOnlyList<History> histories, IEnumerable<(string Measure, ModelException Error)> failures,
        EstimateOptions flags, CancellationToken cancellation)
    {
        var page = new Page();
        page.Heading("Results");
        page.Table(ResultTable.Of(results));
        foreach (var (measure, error) in failures)
        {
            page.Failure(measure, Notice.Of(error));
        }

        foreach (var (measure, estimate) in results)
        {
            page.Remarks(measure.Name, estimate);
        }

        foreach (var same in results.GroupBy(result => result.Estimate.Basis))
        {
            page.Text($"The basis of {string.Join(", ", same.Select(result => result.Measure.Name))} is {Meaning(same.Key)}.");
        }

        if (results.All(result => result.Estimate is { Runs: 0, Warnings: [] }))
        {
            page.Text("Every result was solved exactly, so there are no runs whose convergence could be shown.");
        }

        foreach (var ((measure, estimate), history) in results.Zip(histories))
        {
            DrawCurve(page, measure, flags, cancellation);
            history.Draw(page, $"How {measure.Name} converged", measure, estimate);
        }

        return page;
    }

    /// <summary>A timed measure over its horizon. It is only a picture, so it has a short time of its own, and a fault leaves a note.</summary>
    private static void DrawCurve(Page page, Measure measure, EstimateOptions flags, CancellationToken cancellation)
    {
        try
        {
            var options = new EstimateOptions
            {
                Estimator = new(Method.Auto),
                Precision = 0.05,
                Time = CurveTime,
                Seed = flags.Seed,
                Threads = flags.Threads,
            };
            if (Study.Curve(measure, options, cancellation) is { Count: > 2 } points)
            {
                var (unit, hours) = measure.UsesTimeUnits ? Numbers.TimeUnit(points[^1].Time) : ("", 1);
                bool isChance = measure.Kind is MeasureKind.Downtime or MeasureKind.IntervalUnavailability;
                var curve = new Curve("", [.. points.Select(point => (point.Time / hours, Mark.Of(point.Estimate, 1)))]);
                page.Add(new CurveChart($"{measure.Name} over time", new(unit == "" ? "time" : unit),
                    new(isChance ? "chance of being down" : measure.Name), [curve])
                {
                    Caption = isChance
                        ? $"{measure.Name} is the {(measure.Kind == MeasureKind.Downtime ? "area under" : "mean of")} this curve."
                        : "Its value for each horizon up to its own.",
                });
            }
        }
        catch (ModelException error)
        {
            page.Notes(measure.Name, [$"It has no curve. {error.Message}"]);
        }
    }

    private static string Meaning(Basis basis) => basis switch
    {
        Basis.Exact => "exact: the interval bounds the error of a solution",
        Basis.Bounded => "bounded: the interval includes a proved bound on what the paths that no run took can add",
        Basis.Audited => "audited: runs that were forced off the sampler's usual paths found nothing that the interval leaves out",
        _ => "sampled: no bound or audit shows that the runs took every path that matters",
    };
}
