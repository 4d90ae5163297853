using Zva.Dsl.Text;

namespace Zva.Dsl.Expressions;

// Expressions refer to these by identity, so they are classes: two of one name are still two.

/// <summary>The index of a family or of a loop, from <see cref="First"/> to <see cref="Last"/> inclusive.</summary>
/// <remarks>A family's range is constant and not empty. A loop's may read enclosing indices, and may be empty.</remarks>
internal sealed class LoopIndex(string name, Expr first, Expr last)
{
    /// <summary>Its name, which an enclosing index or a declaration may have too.</summary>
    public string Name { get; } = name;

    public Expr First { get; } = first;

    public Expr Last { get; } = last;

    /// <summary>The start of a constant range.</summary>
    public int From => (int)((Constant)First).Value;

    /// <summary>The end of a constant range.</summary>
    public int To => (int)((Constant)Last).Value;

    /// <summary>The ends of a constant range.</summary>
    public (int From, int To) Range => (From, To);

    /// <summary>The number of values in a constant range.</summary>
    public int Count => To - From + 1;

    /// <summary>The indices of a family that has several. This one numbers their combinations from 0, the last varying fastest.</summary>
    public IReadOnlyList<LoopIndex> Parts { get; init; } = [];

    /// <summary>The indices as the model writes them.</summary>
    public IReadOnlyList<LoopIndex> Written => Parts.Count == 0 ? [this] : Parts;

    /// <summary>The number of members for each step of one of the <see cref="Parts"/>.</summary>
    public int Stride(int part) => Parts.Skip(part + 1).Aggregate(1, (product, later) => product * later.Count);

    /// <summary>The value of each written index, for one of its own.</summary>
    public IEnumerable<int> Split(int value) =>
        Parts.Count == 0 ? [value] : Parts.Select((part, i) => part.From + (value / Stride(i) % part.Count));
}

/// <summary>A <c>param</c>, or the <c>rarity</c>.</summary>
internal sealed class ModelParameter(string name, ExprType type, bool isRarity, Expr value, SourceSpan span)
{
    public string Name { get; } = name;

    public ExprType Type { get; } = type;

    public bool IsRarity { get; } = isRarity;

    /// <summary>Its default, which may read other parameters, and definitions that read only parameters. There is no cycle.</summary>
    public Expr Default { get; } = value;

    public SourceSpan Span { get; } = span;
}

/// <summary>A shared expression without free indices: a <c>let</c>, <c>down</c>, or an aggregate that lowering has named.</summary>
internal sealed class Definition(string name, Expr body, bool isDerived = false)
{
    /// <summary>An identifier, unique among the model's definitions. It is the user's own for a <c>let</c>.</summary>
    public string Name { get; } = name;

    public Expr Body { get; } = body;

    /// <summary>Whether commands read it from a derived slot. If so it reads the state, and is a condition or a 32-bit integer.</summary>
    public bool IsDerived { get; } = isDerived;

    public bool ReadsState { get; } = body.ReadsState();

    public bool ReadsParameters { get; } = body.ReadsParameters();
}

internal enum VariableKind
{
    /// <summary>The failed units of a component, from 0 to its unit count.</summary>
    Component,

    /// <summary>1 while a link is failed. The links of one declaration are a family, indexed from 0.</summary>
    Link,

    Var,
}

/// <summary>The ends of a link, as positions in <see cref="LoweredModel.Nodes"/>.</summary>
internal readonly record struct LinkEnds(int Node, int OtherNode);

/// <summary>One bounded integer variable, or one for each index. Its expressions read only parameters and its own index.</summary>
internal sealed class VariableFamily(string name, VariableKind kind, LoopIndex? index, Label label, Expr low, Expr high, Expr start)
{
    /// <summary>An identifier, unique among the model's variables: the user's own, or <c>Links</c>, <c>Links2</c> and so on.</summary>
    public string Name { get; } = name;

    public VariableKind Kind { get; } = kind;

    public LoopIndex? Index { get; } = index;

    /// <summary>How a member reads in a message: <c>Disk(3).failed</c>, <c>mode</c>, <c>(a -- b).failed</c>.</summary>
    public Label Label { get; } = label;

    public Expr Low { get; } = low;

    /// <summary>Its greatest value, which for a component is the unit count.</summary>
    public Expr High { get; } = high;

    public Expr Start { get; } = start;

    /// <summary>In a static model, the probability that each unit is failed. Null means 0.</summary>
    public Expr? Unreliability { get; init; }

    /// <summary>1 minus that, where the text gives it without a subtraction.</summary>
    public Expr? Reliability { get; init; }

    /// <summary>The ends of each member, if these are links.</summary>
    public IReadOnlyList<LinkEnds> Links { get; init; } = [];

    /// <summary>Where its name is declared.</summary>
    public SourceSpan Span { get; init; }

    /// <summary>The number of members.</summary>
    public int Count => Index?.Count ?? 1;
}
