using Zva.CompilerServices;

namespace Zva.Exact.Diagrams;

/// <summary>The independent parts of a model.</summary>
/// <param name="PartOf">The part of a variable.</param>
/// <param name="IsCopied">Whether a part stands for one of each member of a class.</param>
/// <param name="Marginal">How some expressions that read only one part see it.</param>
/// <param name="State">Where <see cref="Diagrams.Marginal.Enter"/> writes.</param>
internal sealed record Sources(Func<int, int> PartOf, Func<int, bool> IsCopied, Func<int, Expression[], Marginal> Marginal, int[] State);

/// <summary>
/// An expression as a graph of gates over atoms, which are its largest pieces that read only one independent part. It finds the modules,
/// the gates whose parts nothing else reads, from the times at which one search meets each node (Dutuit and Rauzy, 1996).
/// </summary>
internal sealed class Gates
{
    private const int NoPart = -1, ManyParts = -2;

    private readonly Dictionary<Expression, Node> nodes = [];
    private readonly Dictionary<int, Leaf> leaves = [];
    private readonly HashSet<int> claimed = [];
    private int clock;

    public Gates(Expression root, Sources sources)
    {
        (Root, Sources) = (root, sources);
        Measure(root);
        Visit(root);
        Span(root);
        IsTangled = !HasNetwork && nodes.Values.Any(node => node.Part == ManyParts && !node.IsModule);
    }

    public Expression Root { get; }

    public Sources Sources { get; }

    public int Count => nodes.Count;

    /// <summary>Whether the order of the variables is worth a search. A network brings its own, and any suits a tree.</summary>
    public bool IsTangled { get; }

    private bool HasNetwork { get; set; }

    private bool HasOpaqueGate { get; set; }

    /// <summary>The largest pieces of a body that are the same for all the copies of it, and yet read the state.</summary>
    public static Expression[] Common(Expression copies) => [.. OpenParts(copies).SelectMany(Read).Where(part => !part.IsOpen)];

    public bool IsGate(Expression part) => part.ReadsState && nodes[part].Part == ManyParts;

    /// <summary>
    /// Whether a gate is a module that is drawn as one choice. Opaque code needs every part's own state, which that hides.
    /// </summary>
    public bool IsDrawn(Expression gate) => gate != Root && !HasOpaqueGate && nodes[gate].IsModule
        && gate.Operation is Operation.And or Operation.Or or Operation.Less or Operation.AtMost or Operation.Connected;

    public bool IsReadOnce(Expression gate) => nodes[gate].Exit == nodes[gate].Last;

    public Expression[] Inputs(Expression part) => nodes[part].Inputs;

    /// <summary>An atom's part, how the atoms see that, and its place among them.</summary>
    public (int Part, Marginal Marginal, int Place) Atom(Expression atom)
    {
        var node = nodes[atom];
        var leaf = leaves[node.Part];
        return (node.Part, leaf.Marginal ??= Sources.Marginal(node.Part, [.. leaf.Atoms]), node.Place);
    }

    /// <summary>The operands that read the state. The mark of a divisor has no value of its own, so it is passed over.</summary>
    private static Expression[] Read(Expression part) => [.. part.Operands.Where(operand => operand.ReadsState)
        .Select(operand => operand.Operation == Operation.Reciprocal ? operand.Operands[0] : operand)];

    private static IEnumerable<Expression> OpenParts(Expression copies) =>
        Trees.Parts(copies.Operands, part => part.IsOpen).Where(part => part.IsOpen && part.Operation != Operation.Reciprocal);

    private Node Measure(Expression part)
    {
        if (nodes.TryGetValue(part, out var node))
        {
            return node;
        }

        bool isVariable = part.Operation is Operation.Variable or Operation.Working;
        bool isCopied = part.Operation == Operation.Copies && Claim(part);
        node = new(isCopied ? Common(part) : Read(part))
        {
            Part = isVariable ? Sources.PartOf(part.Slot) : isCopied ? ManyParts : NoPart,
        };
        foreach (var input in node.Inputs.Select(Measure))
        {
            node.Part = node.Part == NoPart || node.Part == input.Part ? input.Part : ManyParts;
        }

        HasNetwork |= part.Operation == Operation.Connected;
        HasOpaqueGate |= part.Operation == Operation.Opaque && node.Part == ManyParts;
        return nodes[part] = part.Operation == Operation.Loop ? throw Errors.TooLarge("A loop has too many steps for 'exact'.") : node;
    }

    /// <summary>Whether the copies are of independent parts. They are then drawn together, so nothing else may read those parts.</summary>
    private bool Claim(Expression copies)
    {
        int[] parts = [.. OpenParts(copies).Where(part => part.Operands is []).Select(read => Sources.PartOf(read.Slot)).Distinct()];
        return Array.TrueForAll(parts, claimed.Add) || !Sources.IsCopied(parts[0])
            ? Sources.IsCopied(parts[0])
            : throw Errors.TooLarge("The condition reads a large family in several ways, which is too much for 'exact'.");
    }

    private void Visit(Expression part)
    {
        var node = nodes[part];
        if (node.Part != ManyParts)
        {
            var leaf = leaves.TryGetValue(node.Part, out var known) ? known : leaves[node.Part] = new() { First = clock + 1 };
            leaf.Last = ++clock;
            if (node.Place < 0)
            {
                node.Place = leaf.Atoms.Count;
                leaf.Atoms.Add(part);
            }
        }
        else if (node.First == 0)
        {
            node.First = ++clock;
            Array.ForEach(Inputs(part), Visit);
            node.Last = node.Exit = ++clock;
        }
        else
        {
            node.Last = ++clock;
        }
    }

    /// <summary>The first and the last time at which the search met a node or anything below it.</summary>
    private (int First, int Last) Span(Expression part)
    {
        var node = nodes[part];
        if (node.Part != ManyParts)
        {
            return (leaves[node.Part].First, leaves[node.Part].Last);
        }

        if (node.Span is null)
        {
            var (first, last) = (node.First, node.Exit);
            foreach (var below in Inputs(part).Select(Span))
            {
                (first, last) = (Math.Min(first, below.First), Math.Max(last, below.Last));
            }

            (node.IsModule, node.Span) = (first == node.First && last == node.Exit, (first, Math.Max(last, node.Last)));
        }

        return node.Span.Value;
    }

    private sealed class Node(Expression[] inputs)
    {
        public Expression[] Inputs => inputs;

        public int Part { get; set; }

        public int Place { get; set; } = -1;

        public int First { get; set; }

        public int Exit { get; set; }

        public int Last { get; set; }

        public (int First, int Last)? Span { get; set; }

        public bool IsModule { get; set; }
    }

    private sealed class Leaf
    {
        public List<Expression> Atoms { get; } = [];

        public Marginal? Marginal { get; set; }

        public int First { get; init; }

        public int Last { get; set; }
    }
}
