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

internal abstract record ExprSyntax : Node
{
    /// <summary>Its operands, arguments or body.</summary>
    public IReadOnlyList<ExprSyntax> Parts => this switch
    {
        UnitSyntax unit => [unit.Operand],
        ReferenceSyntax reference => reference.Arguments ?? [],
        LoopSyntax loop => [loop.Body],
        ChainSyntax chain => [.. chain.Operands.Select(operand => operand.Value)],
        PowerSyntax power => [power.Base, power.Exponent],
        ComparisonSyntax test => [test.Left, test.Right],
        LawSyntax law => [.. law.Arguments.SelectMany(each => new[] { each.Value, each.Until }).OfType<ExprSyntax>()],
        IfSyntax choice => [.. choice.Branches.SelectMany(branch => new[] { branch.Condition, branch.Then }), choice.Else],
        _ => [],
    };
}

/// <summary>A number. One near 1 or 100 also has its digits as written, for a complement.</summary>
internal sealed record NumberSyntax(double Value, decimal? Exact = null) : ExprSyntax;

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
internal sealed record IfSyntax(IReadOnlyList<(ExprSyntax Condition, ExprSyntax Then)> Branches, ExprSyntax Else) : ExprSyntax
{
    /// <summary>The value of each branch, and then the one after <c>else</c>.</summary>
    public IEnumerable<ExprSyntax> Values => Branches.Select(branch => branch.Then).Append(Else);
}

/// <summary>A distribution, which stands only after <c>after</c> or <c>~</c>.</summary>
internal sealed record LawSyntax(Word Name, IReadOnlyList<LawArgument> Arguments) : ExprSyntax;

/// <summary>A value, perhaps with its name, or with the age until which it holds.</summary>
internal sealed record LawArgument(Word? Name, ExprSyntax Value, ExprSyntax? Until);

internal sealed record RangeSyntax(ExprSyntax First, ExprSyntax Last) : Node;

internal sealed record IndexSyntax(Word Name, RangeSyntax Range);

/// <summary>A declaration. One without a name of its own has its keyword there.</summary>
internal abstract record Declaration(Word Keyword, Word Name) : Node;

/// <summary>A <c>const</c>, <c>param</c>, <c>rarity</c> or <c>let</c>.</summary>
internal sealed record ValueSyntax(Word Keyword, Word Name, Word? Type, ExprSyntax Value) : Declaration(Keyword, Name)
{
    /// <summary>The distribution after <c>~</c>.</summary>
    public ExprSyntax? Spread { get; init; }
}

internal sealed record ComponentSyntax(
    Word Keyword, Word Name, IReadOnlyList<IndexSyntax> Indices, ExprSyntax? Size, IReadOnlyList<ClauseSyntax> Clauses)
    : Declaration(Keyword, Name);

internal sealed record LinkSyntax(Word Keyword, IReadOnlyList<(Word Node, Word OtherNode)> Edges, IReadOnlyList<ClauseSyntax> Clauses)
    : Declaration(Keyword, Keyword);

internal sealed record CrewSyntax(Word Keyword, Word Name, ExprSyntax? Size, Word Policy) : Declaration(Keyword, Name);

internal sealed record VarSyntax(Word Keyword, Word Name, IReadOnlyList<IndexSyntax> Indices, RangeSyntax Range, ExprSyntax? Start)
    : Declaration(Keyword, Name);

/// <summary>A <c>failure</c> or an <c>event</c>. Its clauses are <c>when</c>, and what says how soon it fires.</summary>
internal sealed record TransitionSyntax(
    Word Keyword, Word Name, IReadOnlyList<IndexSyntax> Indices, IReadOnlyList<ClauseSyntax> Clauses, IReadOnlyList<OutcomeSyntax> Outcomes)
    : Declaration(Keyword, Name);

internal sealed record DownSyntax(Word Keyword, ExprSyntax Condition) : Declaration(Keyword, Keyword);

internal sealed record NamedEstimatorSyntax(Word Keyword, Word Name, EstimatorSyntax Estimator) : Declaration(Keyword, Name);

internal sealed record MeasureSyntax(Word Keyword, Word Name, QuantitySyntax Quantity, EstimatorSyntax? Estimator)
    : Declaration(Keyword, Name);

/// <summary>A clause, with its keyword and its value as written.</summary>
internal sealed record ClauseSyntax(Word Keyword, ExprSyntax Written, IReadOnlyList<ModifierSyntax> Modifiers) : Node
{
    /// <summary>Whether its value follows <c>after</c>.</summary>
    public bool IsDelay { get; init; }

    /// <summary>The time after <c>from</c>.</summary>
    public ExprSyntax? From { get; init; }

    /// <summary>The keyword of the clause that it stands for, as <c>mttf T</c> stands for <c>fail 1 / T</c>.</summary>
    public string Kind => Keyword.Text switch
    {
        "mttf" or "mtbf" => "fail",
        "mttr" => "repair",
        "reliability" or "availability" => "unreliability",
        var own => own,
    };

    /// <summary>The value of that clause.</summary>
    public ExprSyntax Value => Kind == Keyword.Text ? Written
        : Kind == "unreliability" ? Opposite(ChainKind.Sum, "-")
        : Opposite(ChainKind.Product, "/");

    private ChainSyntax Opposite(ChainKind kind, string sign) =>
        new(kind, [(new NumberSyntax(1) { Span = Written.Span, Text = "1" }, false), (Written, true)])
        {
            Span = Written.Span,
            Text = Written is ChainSyntax or IfSyntax ? $"1 {sign} ({Written.Text})" : $"1 {sign} {Written.Text}",
        };
}

/// <summary>Assignments after <c>set</c> alone, after <c>with</c> and a probability, or after <c>otherwise</c>.</summary>
internal sealed record OutcomeSyntax(Word Keyword, ExprSyntax? Probability, IReadOnlyList<AssignmentSyntax> Assignments) : Node;

/// <summary><c>by</c> with a crew, <c>when</c> with a condition, or <c>together</c>.</summary>
internal sealed record ModifierSyntax(Word Keyword, Word? Crew, ExprSyntax? Condition);

/// <summary>An assignment, whose sign is 1 for <c>+=</c>, -1 for <c>-=</c> and 0 for <c>=</c>.</summary>
internal sealed record AssignmentSyntax(ReferenceSyntax Target, int Sign, ExprSyntax Value);

/// <summary>What a measure asks. Between two arguments stands a word, such as <c>before</c>.</summary>
internal sealed record QuantitySyntax(Word Name, IReadOnlyList<ExprSyntax> Arguments, string Separators) : Node;

/// <summary>A method or a named estimator. Without parentheses it has null options.</summary>
internal sealed record EstimatorSyntax(Word Name, IReadOnlyList<(Word Name, ExprSyntax Value)>? Options) : Node;

/// <summary>The declarations that could be read.</summary>
/// <param name="Name">The model's dotted name, or null if the header is at fault.</param>
/// <param name="Declarations">The sound declarations.</param>
/// <param name="Skipped">The words in those with a syntax error. Any of them may be declared there, so none is reported as unknown.</param>
internal sealed record ModelSyntax(Word? Name, IReadOnlyList<Declaration> Declarations, ISet<string> Skipped);
