using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Dsl.Text;

namespace Zva.Dsl.Binding;

/// <summary>A model with every name resolved and every type checked.</summary>
/// <param name="Model">All of it but its commands.</param>
/// <param name="Behaviours">What those are made from, in the order of the text.</param>
/// <param name="Names">The names that its expressions can use.</param>
internal sealed record BoundModel(LoweredModel Model, IReadOnlyList<BoundBehaviour> Behaviours, IReadOnlyCollection<string> Names);

internal abstract record BoundBehaviour;

/// <summary>A component type, a family of them, or the links of one declaration.</summary>
/// <param name="Family">Its failed units.</param>
/// <param name="Subject">How a member is named, as in <c>Disk(3)</c>.</param>
internal sealed record BoundComponent(VariableFamily Family, Label Subject) : BoundBehaviour
{
    public BoundRate? Fail { get; init; }

    public Expr? Active { get; init; }

    public Expr? Dormancy { get; init; }

    public BoundRate? Repair { get; init; }

    public BoundCrew? Crew { get; init; }

    public bool IsRepairedTogether { get; init; }
}

internal sealed record BoundTransition(string Name, LoopIndex? Index, bool IsFailure, BoundRate Rate, IReadOnlyList<Update> Updates)
    : BoundBehaviour
{
    /// <summary>Which outcome of its declaration it is, if that has any.</summary>
    public string? Outcome { get; init; }
}

/// <summary>A rate with its condition, and the clause or declaration that gives it.</summary>
internal sealed record BoundRate(Expr Value, Expr When, SourceSpan Span, string Text)
{
    /// <summary>The time that it takes, if that is not exponential. The value is then 1, or the probability of an outcome.</summary>
    public Law? Law { get; init; }

    public bool IsInstant { get; init; }
}

internal sealed record BoundCrew(string Name, Expr Size, bool IsShared);

/// <summary>An expression whose error is already reported. Whatever contains it is invalid too, and silently so.</summary>
internal sealed record Invalid() : Expr(ExprType.Real)
{
    public static Invalid Value { get; } = new();

    public static bool Any(params IEnumerable<Expr?> parts) => parts.Any(part => part is Invalid);
}

/// <summary>The indices that an expression can use, innermost first. One whose range is at fault is null.</summary>
internal sealed record Scope(string Name, LoopIndex? Index, Scope? Outer = null)
{
    /// <summary>For one of a family's several indices, its value in terms of the one that numbers the members.</summary>
    public Expr? Value { get; init; }

    /// <summary>A scope that has only the names of some indices.</summary>
    public static Scope? Naming(IEnumerable<IndexSyntax> indices, Scope? outer = null) =>
        indices.Aggregate(outer, (scope, index) => new(index.Name.Text, null, scope));

    /// <summary>The scope of an expression's parts, as far as names go.</summary>
    public static Scope? Inside(ExprSyntax syntax, Scope? outer) => syntax is LoopSyntax loop ? Naming(loop.Indices, outer) : outer;

    /// <summary>The innermost index of a name.</summary>
    public Scope? Find(string name) => All().FirstOrDefault(index => index.Name == name);

    /// <summary>The index that a reference means, which it does only without arguments.</summary>
    public Scope? Find(ReferenceSyntax reference) => reference.Arguments is null ? Find(reference.Name.Text) : null;

    public IEnumerable<Scope> All()
    {
        for (var scope = this; scope is not null; scope = scope.Outer)
        {
            yield return scope;
        }
    }
}
