using Zva.Dsl.Text;

namespace Zva.Dsl.Diagnostics;

/// <summary>What is wrong, before it has a place. Numbers from 500 are warnings.</summary>
internal readonly record struct Problem(int Number, string Message);

/// <summary>Collects the diagnostics of one compilation.</summary>
internal sealed class DiagnosticBag
{
    private const int FirstWarning = 500;

    private readonly List<ModelDiagnostic> found = [];
    private readonly HashSet<(int, SourceSpan, string?, Problem?)> places = [];
    private ModelDiagnostic? overflow;
    private int errors;

    /// <summary>The command-line text being read, or null while it is the model's own.</summary>
    public string? FlagText { get; private set; }

    /// <summary>Every stage holds the bag, so it also says when to give up.</summary>
    public CancellationToken Cancellation { get; init; }

    public bool HasErrors => errors > 0;

    /// <summary>Whether further errors are dropped, so that looking for them is wasted work.</summary>
    public bool IsFull => overflow is not null;

    /// <summary>Does work whose problems point into a command-line text, or with null into the model's own.</summary>
    public T In<T>(string? flag, Func<T> work)
    {
        (flag, FlagText) = (FlagText, flag);
        var result = work();
        FlagText = flag;
        return result;
    }

    public void Report(string? flag, SourceSpan span, Problem problem) => In(flag, () =>
    {
        Report(span, problem);
        return true;
    });

    /// <summary>Adds a problem, unless one of its kind is already reported at that place.</summary>
    public void Report(SourceSpan span, Problem problem)
    {
        // Several flags may have the same text, and each keeps its own warning.
        bool isOfFlag = FlagText is not null && problem.Number >= FirstWarning;
        if (IsFull || !places.Add((problem.Number, span, FlagText, isOfFlag ? problem : null)))
        {
            return;
        }

        if (problem.Number < FirstWarning && ++errors > Limits.Errors)
        {
            overflow = Place(span, Problems.TooManyErrors());
        }
        else
        {
            found.Add(Place(span, problem));
        }
    }

    /// <summary>The model's diagnostics in the order of its text, then those of the command line.</summary>
    public IReadOnlyList<ModelDiagnostic> ToList()
    {
        var sorted = found.GroupBy(each => each.FlagText).OrderBy(text => text.Key is not null)
            .SelectMany(text => text.OrderBy(each => each.Span.Start));
        return overflow is null ? [.. sorted] : [.. sorted, overflow];
    }

    private ModelDiagnostic Place(SourceSpan span, Problem problem) => new(
        FormattableString.Invariant($"ZVA{problem.Number:000}"),
        problem.Number < FirstWarning ? Severity.Error : Severity.Warning,
        problem.Message,
        span,
        FlagText);
}
