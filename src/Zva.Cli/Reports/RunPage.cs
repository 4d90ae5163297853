using Zva.Cli.Output;

namespace Zva.Cli.Reports;

/// <summary>The report of <c>zva run</c>.</summary>
internal static class RunPage
{
    public static Page Of(
        IReadOnlyList<Result> results, IReadOnlyList<History> histories, IEnumerable<(string Measure, ModelException Error)> failures)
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
            history.Draw(page, $"How {measure.Name} converged", measure, estimate);
        }

        return page;
    }

    private static string Meaning(Basis basis) => basis switch
    {
        Basis.Exact => "exact: the interval bounds the error of a solution",
        Basis.Bounded => "bounded: the interval includes a proved bound on what the paths that no run took can add",
        Basis.Audited => "audited: runs that were forced off the sampler's usual paths found nothing that the interval leaves out",
        _ => "sampled: no bound or audit shows that the runs took every path that matters",
    };
}
