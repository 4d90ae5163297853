using System.CommandLine;
using Zva.Cli.Input;
using Zva.Cli.Output;
using Zva.Cli.Reports;
using Zva.Cli.Stores;
using Zva.Studies;

namespace Zva.Cli.Studies;

/// <summary><c>zva uncertainty</c></summary>
internal sealed class UncertaintyCommand : PointStudyCommand
{
    private readonly Option<string> samples = Flag.One("--samples", "N", "The number of draws. The default is 1,024.");
    private readonly Option<string> limit = Flag.One("--limit", "X", "Also give the chance that the value is above this.");

    public UncertaintyCommand(Terminal terminal)
        : base(
            terminal,
            "uncertainty",
            "Draw the parameters that have a distribution, and show how much the measures spread.",
            new(Precision: "5%"),
            "zva uncertainty raid6.zva --measure Loss --limit 1e-6 --report spread.html",
            "zva uncertainty raid6.zva --samples 100000 --store runs/raid6 --slurm 50") => this.AddAll(samples, limit);

    protected override int Conduct(ParseResult arguments, Request request, Format format, Page page)
    {
        Measure[] measures = [.. request.Measures];
        double? bound = arguments.GetValue(limit) is { } value ? FlagValues.Number(limit.Name, value) : null;
        int count = arguments.GetValue(samples) is { } text ? (int)FlagValues.Whole(samples.Name, text, 1, int.MaxValue) : 1024;
        var held = request.Loaded.Values.Where(each => each.IsGiven).Select(each => each.Name);
        var draws = new Draws(measures, count, request.Options.Seed ?? 1, held);
        var (own, outcomes) = Gather(arguments, request, count, (points, cancellation) => draws
            .Estimate(points, request.OptionsFor, cancellation)
            .SelectMany(draw => draw.Rows, (draw, row) => (draw.Draw, Outcome.Of(row, request.File))));
        var results = Collect(outcomes, measures, own, out bool anyFailed);
        if (own < count)
        {
            // One shard says little, and would be taken for the whole.
            string done =
                $"{Numbers.Count(results[0].Count)} of this shard's {Numbers.Count(own)} draws are stored. 'zva merge' gives the results.";
            (format == Format.Table ? Terminal.Out : Terminal.Error).WriteLine(done);
            return ExitCode.Of(anyFailed, results[0].Count < own);
        }

        double confidence = request.Options.Confidence ?? 0.95;
        var views = measures.Zip(results, (measure, found) =>
            new UncertaintyView(measure, draws.Summarise(measure.Name, found, bound, confidence), bound, confidence)).ToList();
        page.Varied.UnionWith(draws.Parameters);
        views.ForEach(view => view.Describe(page));
        if (format == Format.Json)
        {
            Json.Write(Terminal.Out, request.Subject, json => json.WriteObjects("results", views, view => view.Write(json)));
        }
        else if (format == Format.Csv)
        {
            Csv.WriteRows(Terminal.Out, views.SelectMany(view => view.CsvRows()).Prepend(UncertaintyView.CsvHeadings));
            Notices.Write(Terminal.Error,
                views.SelectMany(view => view.Found.Warnings.Select(warning => Notice.Of(warning, view.Found.Measure))));
        }
        else
        {
            Terminal.Say($"{request.Model.Name} ({request.Subject.Settings(page.Varied)})");
            page.Print(Terminal);
        }

        return ExitCode.Of(anyFailed, views.Exists(view => view.Found.Warnings.Count > 0));
    }

    /// <summary>The results of each measure by their draws. One fault of the model is shown once.</summary>
    private Dictionary<int, Estimate?>[] Collect(
        IEnumerable<(int Point, Outcome Outcome)> outcomes, Measure[] measures, int count, out bool anyFailed)
    {
        var (results, faults) = (Array.ConvertAll(measures, _ => new Dictionary<int, Estimate?>()), new Dictionary<(string, int), Notice>());
        using (var bar = new ProgressBar(Terminal, "Uncertainty"))
        {
            foreach (var (row, (draw, (estimate, error))) in outcomes.Index())
            {
                results[row % measures.Length][draw] = estimate;
                if (error is not null)
                {
                    faults.TryAdd((error.Code, error.Line), error.While($"{measures[row % measures.Length].Name} in draw {draw}"));
                }

                bar.Report((double)results[0].Count / count, $"draw {results[0].Count} of {count}");
            }
        }

        Notices.Write(Terminal.Error, faults.Values);
        anyFailed = faults.Count > 0;
        return results;
    }
}
