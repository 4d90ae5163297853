using Zva.Dsl.Text;

namespace Zva.Dsl.Syntax;

/// <summary>A name, a keyword or an operator, as written.</summary>
internal sealed record Word(string Text, SourceSpan Span);

/// <summary>A piece of syntax, with its text on one line and without comments.</summary>
internal abstract record Node
{
    public SourceSpan Span { get; init; }

    public string Text { get; init; } = "";
}

internal abstract record ExprSyntax : Node;

internal sealed record NumberSyntax(double Value) : ExprSyntax;

internal sealed record UnitSyntax(ExprSyntax Operand, Word Unit) : ExprSyntax;

/// <summary>A name, a call or a member of a family, perhaps with <c>.up</c> or the like. Without parentheses it has null arguments.</summary>
internal sealed record ReferenceSyntax(Word Name, IReadOnlyList<ExprSyntax>? Arguments, Word? Member) : ExprSyntax;

internal sealed record LoopSyntax(Word Name, IReadOnlyList<IndexSyntax> Indices, ExprSyntax Body) : ExprSyntax;

internal enum ChainKind
{
    Or,
    And,
    Sum,
    Product,

    /// <summary>One condition, inverse if it is negated.</summary>
    Not,
}

/// <summary>Operands of one precedence. An inverse one is subtracted, divided by, or negated.</summary>
internal sealed record ChainSyntax(ChainKind Kind, IReadOnlyList<(ExprSyntax Value, bool Inverse)> Operands) : ExprSyntax;

internal sealed record PowerSyntax(ExprSyntax Base, ExprSyntax Exponent) : ExprSyntax;

internal sealed record ComparisonSyntax(ExprSyntax Left, Relation Relation, ExprSyntax Right) : ExprSyntax;

/// <summary>An <c>if</c> with all its <c>else if</c> branches.</summary>
internal sealed record IfSyntax(IReadOnlyList<(ExprSyntax Condition, ExprSyntax Then)> Branches, ExprSyntax Else) : ExprSyntax;

internal sealed record RangeSyntax(ExprSyntax First, ExprSyntax Last) : Node;

internal sealed record IndexSyntax(Word Name, RangeSyntax Range);

/// <summary>A declaration. One without a name of its own has its keyword there.</summary>
internal abstract record Declaration(Word Keyword, Word Name) : Node;

/// <summary>A <c>const</c>, <c>param</c>, <c>rarity</c> or <c>let</c>.</summary>
internal sealed record ValueSyntax(Word Keyword, Word Name, Word? Type, ExprSyntax Value) : Declaration(Keyword, Name);

internal sealed record ComponentSyntax(Word Keyword, Word Name, IndexSyntax? Index, ExprSyntax? Size, IReadOnlyList<ClauseSyntax> Clauses)
    : Declaration(Keyword, Name);

internal sealed record LinkSyntax(Word Keyword, IReadOnlyList<(Word Node, Word OtherNode)> Edges, IReadOnlyList<ClauseSyntax> Clauses)
    : Declaration(Keyword, Keyword);

internal sealed record CrewSyntax(Word Keyword, Word Name, ExprSyntax? Size, Word Policy) : Declaration(Keyword, Name);

internal sealed record VarSyntax(Word Keyword, Word Name, IndexSyntax? Index, RangeSyntax Range, ExprSyntax? Start)
    : Declaration(Keyword, Name);

/// <summary>A <c>failure</c> or an <c>event</c>. Its clauses are those other than <c>set</c>.</summary>
internal sealed record TransitionSyntax(
    Word Keyword, Word Name, IndexSyntax? Index, IReadOnlyList<ClauseSyntax> Clauses, IReadOnlyList<AssignmentSyntax> Assignments)
    : Declaration(Keyword, Name);

internal sealed record DownSyntax(Word Keyword, ExprSyntax Condition) : Declaration(Keyword, Keyword);

internal sealed record NamedEstimatorSyntax(Word Keyword, Word Name, EstimatorSyntax Estimator) : Declaration(Keyword, Name);

internal sealed record MeasureSyntax(Word Keyword, Word Name, QuantitySyntax Quantity, EstimatorSyntax? Estimator)
    : Declaration(Keyword, Name);

internal sealed record ClauseSyntax(Word Keyword, ExprSyntax Value, IReadOnlyList<ModifierSyntax> Modifiers) : Node;

/// <summary><c>by</c> with a crew, <c>when</c> with a condition, or <c>together</c>.</summary>
internal sealed record ModifierSyntax(Word Keyword, Word? Crew, ExprSyntax? Condition);

/// <summary>An assignment, whose sign is 1 for <c>+=</c>, -1 for <c>-=</c> and 0 for <c>=</c>.</summary>
internal sealed record AssignmentSyntax(ReferenceSyntax Target, int Sign, ExprSyntax Value);

/// <summary>What a measure asks. Between two arguments stands <c>before</c> or <c>until</c>.</summary>
internal sealed record QuantitySyntax(Word Name, IReadOnlyList<ExprSyntax> Arguments, Word? Separator) : Node;

/// <summary>A method or a named estimator. Without parentheses it has null options.</summary>
internal sealed record EstimatorSyntax(Word Name, IReadOnlyList<(Word Name, ExprSyntax Value)>? Options) : Node;

/// <summary>The declarations that could be read.</summary>
/// <param name="Name">The model's dotted name, or null if the header is at fault.</param>
/// <param name="Declarations">The sound declarations.</param>
/// <param name="Skipped">The words in those with a syntax error. Any of them may be declared there, so none is reported as unknown.</param>
internal sealed record ModelSyntax(Word? Name, IReadOnlyList<Declaration> Declarations, ISet<string> Skipped);
