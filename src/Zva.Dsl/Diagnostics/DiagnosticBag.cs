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
    private string? reading;

    /// <summary>Every stage holds the bag, so it also says when to give up.</summary>
    public CancellationToken Cancellation { get; init; }

    public bool HasErrors => errors > 0;

    /// <summary>Whether further errors are dropped, so that looking for them is wasted work.</summary>
    public bool IsFull => overflow is not null;

    /// <summary>Does work whose problems point into a command-line text.</summary>
    public T In<T>(string flag, Func<T> work)
    {
        string? before = reading;
        reading = flag;
        var result = work();
        reading = before;
        return result;
    }

    public void Report(SourceSpan span, Problem problem) => Report(reading, span, problem);

    /// <summary>Adds a problem in a command-line text, or with null in the model's own, unless one of its kind is at that place.</summary>
    public void Report(string? flag, SourceSpan span, Problem problem)
    {
        // Several flags may have the same text, and each keeps its own warning.
        bool isOfFlag = flag is not null && problem.Number >= FirstWarning;
        if (IsFull || !places.Add((problem.Number, span, flag, isOfFlag ? problem : null)))
        {
            return;
        }

        if (problem.Number < FirstWarning && ++errors > Limits.Errors)
        {
            overflow = Place(flag, span, Problems.TooManyErrors());
        }
        else
        {
            found.Add(Place(flag, span, problem));
        }
    }

    /// <summary>The model's diagnostics in the order of its text, then those of the command line.</summary>
    public IReadOnlyList<ModelDiagnostic> ToList()
    {
        var sorted = found.GroupBy(each => each.FlagText).OrderBy(text => text.Key is not null)
            .SelectMany(text => text.OrderBy(each => each.Span.Start));
        return overflow is null ? [.. sorted] : [.. sorted, overflow];
    }

    private static ModelDiagnostic Place(string? flag, SourceSpan span, Problem problem) => new(
        FormattableString.Invariant($"ZVA{problem.Number:000}"),
        problem.Number < FirstWarning ? Severity.Error : Severity.Warning,
        problem.Message,
        span,
        flag);
}
