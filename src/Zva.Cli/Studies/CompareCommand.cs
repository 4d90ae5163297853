using System.CommandLine;
using Zva.Cli.Input;
using Zva.Cli.Output;
using Zva.Studies;

namespace Zva.Cli.Studies;

/// <summary><c>zva compare</c></summary>
internal sealed class CompareCommand(Terminal terminal) : MeasureStudyCommand(
    terminal,
    "compare",
    "Run every method that applies, or those named, for an equal time.",
    new(ManyEstimators: true, Seconds: 1),
    "zva compare three_types.zva --measure Mu",
    "zva compare three_types.zva --estimator bfb --estimator zva --time 5 --report compare.html")
{
    protected override IEnumerable<string> CsvHeadings => CompareView.CsvHeadings;

    protected override IReadOnlyList<Work> Plan(ParseResult arguments, Request request)
    {
        Estimator[]? named = request.Estimators.Count == 0
            ? null
            : [.. request.Estimators.Select(text => request.Model.Estimators[text].Estimator!)];
        return [.. request.Measures.Select(measure =>
            new Work(measure, (history, cancellation) =>
                new CompareView(measure, Study.Compare(measure, named, request.Flags, history, cancellation))))];
    }
}
