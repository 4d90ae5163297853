using Zva.CompilerServices;

namespace Zva.Exact.Diagrams;

/// <summary>Turns gates into a decision diagram, each once. They need not be monotone, and they may share parts.</summary>
internal sealed class DiagramBuilder(Gates gates, Diagram diagram, Draws draws, Order order, Limits limits)
{
    private readonly Dictionary<Expression, int> built = [];
    private readonly Dictionary<int, (int Level, Marginal Marginal)> drawn = [];
    private readonly Dictionary<Expression, List<Expression>> orders = [];

    /// <summary>The number of gates and atoms that are done. After a refusal, building again goes on from there.</summary>
    public int Progress => built.Count;

    /// <summary>The first level of each part that is read, and how it is seen.</summary>
    public IReadOnlyDictionary<int, (int Level, Marginal Marginal)> Drawn => drawn;

    public int Build(Expression part)
    {
        if (!part.ReadsState)
        {
            return diagram.Leaf(part.Value);
        }

        if (!built.TryGetValue(part, out int node))
        {
            // A part takes the next level when it is first built.
            if (gates.IsGate(part) && (part == gates.Root || gates.IsDrawn(part)))
            {
                (orders.GetValueOrDefault(part) ?? (orders[part] = Ordering.Of(part, gates, order))).ForEach(input => Build(input));
            }

            node = gates.IsGate(part) ? Gate(part) : Atom(part);
            built[part] = node = gates.IsGate(part) && gates.IsDrawn(part) ? draws.Add(draws.Of(node)) : node;
        }

        return node;
    }

    private int Atom(Expression atom)
    {
        var (part, marginal, place) = gates.Atom(atom);
        if (!drawn.TryGetValue(part, out var draw))
        {
            drawn[part] = draw = (draws.Add(marginal.Values.Count, marginal.Chances), marginal);
        }

        return draws.Function(draw.Level, marginal.Values.Count, group => marginal.Values[group][place]);
    }

    private int Gate(Expression gate)
    {
        var operands = gate.Operands;
        switch (gate.Operation)
        {
            case Operation.Shared or Operation.Initial:
                return Build(operands[0]);
            case Operation.Not:
                return diagram.If(Build(operands[0]), Diagram.False, Diagram.True);
            case Operation.If:
                return diagram.If(Build(operands[0]), Build(operands[1]), Build(operands[2]));
            case Operation.And or Operation.Or:
                // Those that begin at the latest level are joined first, which keeps a long list cheap.
                bool isAny = gate.Operation == Operation.Or;
                return operands.Select(Build).OrderByDescending(diagram.Level).Aggregate((all, part) =>
                    diagram.If(part, isAny ? Diagram.True : all, isAny ? all : Diagram.False));
            case Operation.Less or Operation.AtMost or Operation.Equal when Threshold.TryRead(gate, gates, diagram) is { } threshold:
                return threshold.Build(term => term.Operation == Operation.Copies && gates.IsGate(term) ? Copies(term) : null, Build);
            case Operation.Copies:
                return Copies(gate).Build(null);
            case Operation.Connected:
                Link[] links = [.. LinkOrder.Of(gate.Connection!.Links, limits)];
                int[] failed = Array.ConvertAll(links, link => Build(operands[link.Variable]));
                return new Frontier(diagram, gate.Connection.Terminals).Build(links, failed);
            case Operation.Opaque:
                return Opaque(gate, Array.ConvertAll(operands, Build), 0, Diagram.True);
            case var unary when operands.Length == 1:
                return diagram.Select(Build(operands[0]), x => diagram.Leaf(Trees.Make(unary, Expression.Number(x)).Value));
            default:
                return operands.Skip(1).Aggregate(Build(operands[0]), (left, operand) => Apply(gate.Operation, left, operand));
        }
    }

    private int Apply(Operation operation, int left, Expression operand)
    {
        bool divides = operand.Operation == Operation.Reciprocal;
        int right = Build(divides ? operand.Operands[0] : operand);
        return diagram.Select(left, x => diagram.Select(right, y => diagram.Leaf(divides ? x / y
            : operation == Operation.Power && !operand.ReadsState ? Trees.Make(operation, Expression.Number(x), operand).Value
            : TreeEvaluator.Apply(operation, x, y))));
    }

    /// <summary>Given what they have in common, the copies are independent.</summary>
    private CopiedBody Copies(Expression copies)
    {
        var (common, bodies) = (Gates.Common(copies), new List<Distribution>());
        int[] nodes = Array.ConvertAll(common, Build);
        var given = new Dictionary<Expression, Expression>();
        int Cases(int depth)
        {
            if (depth < common.Length)
            {
                return diagram.Select(nodes[depth], value =>
                {
                    given[common[depth]] = Expression.Number(value);
                    return Cases(depth + 1);
                });
            }

            diagram.Spend(100_000);
            var body = Trees.Rewriter(given.GetValueOrDefault)(copies.Operands[0]);
            bodies.Add(draws.Of(new DiagramBuilder(new(body, gates.Sources), diagram, draws, order, limits).Build(body)));
            return diagram.Leaf(bodies.Count - 1);
        }

        return new(diagram, draws, copies, Cases(0), bodies);
    }

    /// <summary>Calls opaque code in one state for each combination of the values of its operands.</summary>
    private int Opaque(Expression gate, int[] operands, int depth, int path)
    {
        if (path == Diagram.False)
        {
            return path;
        }

        if (depth < operands.Length)
        {
            int Is(double value) => diagram.Select(operands[depth], other => other.Equals(value) ? Diagram.True : Diagram.False);
            return diagram.Select(operands[depth], value => Opaque(gate, operands, depth + 1, diagram.If(path, Is(value), Diagram.False)));
        }

        var high = new HashSet<int>();
        while (!diagram.IsLeaf(path))
        {
            var (level, children) = (diagram.Level(path), diagram.Children(path));
            path = children.Low != Diagram.False ? children.Low : children.High;
            high.UnionWith(children.Low == Diagram.False ? [level] : []);
        }

        diagram.Spend(20.0 * drawn.Count);
        foreach (var (level, marginal) in drawn.Values)
        {
            marginal.Enter!(Array.IndexOf(marginal.GroupOf, Draws.Outcome(level, marginal.Values.Count, high)));
        }

        return diagram.Leaf(gate.Function!(gates.Sources.State));
    }
}
