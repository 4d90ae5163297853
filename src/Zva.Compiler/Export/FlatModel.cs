using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Text;

namespace Zva.Compiler.Export;

/// <summary>A chain for one choice of parameters, in the terms that model checkers share: no families, loops or parameters.</summary>
/// <remarks>
/// Its expressions hold only constants, variables without an index, formulas, operators, <c>if</c>, and the functions min, max, floor,
/// ceil, log and power. Every name but a property's is an ASCII identifier.
/// </remarks>
/// <param name="Name">The model's name.</param>
/// <param name="Notes">What a reader of the export should know, as lines of plain ASCII.</param>
/// <param name="Variables">The variables, whose bounds and starts are constants.</param>
/// <param name="Formulas">The shared expressions, each after those that it reads.</param>
/// <param name="Commands">The transitions. Each changes the state at a rate other than 0 wherever its guard holds.</param>
/// <param name="Properties">One for each measure.</param>
internal sealed record FlatModel(
    string Name,
    IReadOnlyList<string> Notes,
    IReadOnlyList<VariableFamily> Variables,
    IReadOnlyList<Definition> Formulas,
    IReadOnlyList<FlatCommand> Commands,
    IReadOnlyList<Property> Properties);

internal sealed record FlatCommand(string Comment, Expr Guard, Expr Rate, IReadOnlyList<Update> Updates);

internal abstract record Property(string Name);

/// <summary>The probability of reaching a goal through allowed states, by a time if there is one.</summary>
internal sealed record Reachability(string Name, Expr Allowed, Expr Goal, double? Horizon = null) : Property(Name)
{
    /// <summary>Whether the goal counts only at that time.</summary>
    public bool IsAtHorizon { get; init; }
}

/// <summary>The long-run probability of a condition.</summary>
internal sealed record SteadyState(string Name, Expr Condition) : Property(Name);

/// <summary>The expected integral of a rate, either until a goal or up to a time. With neither, it is the long-run mean.</summary>
internal sealed record ExpectedReward(string Name, Expr Rate, Expr? Goal, double? Horizon = null) : Property(Name);

/// <summary>Ends an export that cannot be made.</summary>
internal sealed class ExportException(SourceSpan span, Problem problem) : Exception(problem.Message)
{
    public SourceSpan Span { get; } = span;

    public Problem Problem { get; } = problem;
}
