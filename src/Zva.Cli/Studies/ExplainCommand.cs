using System.CommandLine;
using Zva.Cli.Input;
using Zva.Cli.Output;
using Zva.Studies;

namespace Zva.Cli.Studies;

/// <summary><c>zva explain</c></summary>
internal sealed class ExplainCommand(Terminal terminal) : MeasureStudyCommand(
    terminal,
    "explain",
    "Show why a system fails: its failure modes, likeliest sequences, leading term, and the parameters that matter.",
    new(),
    "zva explain plant.zva --measure Outage",
    "zva explain raid6.zva --report why.html")
{
    protected override IEnumerable<string> CsvHeadings => ExplainView.CsvHeadings;

    protected override IReadOnlyList<Work> Plan(ParseResult arguments, Request request) =>
        [.. request.Measures.Select(measure => new Work(measure, (history, cancellation) =>
            new ExplainView(measure, Study.Explain(measure, request.Options, history, cancellation))))];
}
