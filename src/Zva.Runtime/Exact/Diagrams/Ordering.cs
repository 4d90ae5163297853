using System.Numerics;
using Zva.CompilerServices;

namespace Zva.Exact.Diagrams;

/// <summary>In which order the inputs of a module take their levels.</summary>
internal enum Order
{
    /// <summary>Depth first, and next into the operand that has the least share of inputs without a level.</summary>
    Closest,

    /// <summary>The input that gets most of a weight which each gate divides among its open operands.</summary>
    Heaviest,

    /// <summary>Depth first, and next into the operand that has most inputs below it, each counted as often as it is met.</summary>
    Largest,
}

/// <summary>The gates of one module down to its inputs, which are atoms and smaller modules. Each is numbered after its operands.</summary>
internal sealed class Ordering
{
    /// <summary>
    /// Past this product of inputs and wires, the first two orders would cost more than most diagrams, and give way to plain ones.
    /// </summary>
    private const double MostWork = 5e7;

    private readonly List<(int[] Operands, Expression? Input)> nodes = [];
    private readonly List<Expression> found = [];

    private Ordering(Expression module, Gates gates)
    {
        var numbers = new Dictionary<object, int>();
        Number(module);

        int Number(Expression part)
        {
            object key = gates.IsGate(part) ? part : gates.Atom(part).Part;
            if (numbers.TryGetValue(key, out int number))
            {
                HasRepeats = true;
                return number;
            }

            bool isInput = !gates.IsGate(part) || (part != module && gates.IsDrawn(part));
            int[] operands = isInput ? [] : Array.ConvertAll(gates.Inputs(part), Number);
            if (operands is [var only])
            {
                return numbers[key] = only;
            }

            nodes.Add((operands, isInput ? part : null));
            return numbers[key] = nodes.Count - 1;
        }
    }

    private bool HasRepeats { get; set; }

    /// <summary>The inputs in order, or none if they may as well take their levels as they are met.</summary>
    public static List<Expression> Of(Expression module, Gates gates, Order order)
    {
        if (!gates.IsTangled || new Ordering(module, gates) is not { HasRepeats: true } graph)
        {
            return [];
        }

        bool isLarge = (double)graph.nodes.Count(node => node.Input is not null) * graph.nodes.Sum(node => node.Operands.Length) > MostWork;
        Action search = order switch
        {
            Order.Closest => isLarge ? () => graph.BySize(0) : graph.Closest,
            Order.Heaviest => isLarge ? () => graph.BySize(1) : graph.Heaviest,
            _ => () => graph.BySize(-1),
        };
        search();
        return graph.found;
    }

    private static int Count(ulong[] bits, ulong[]? without = null)
    {
        int count = 0;
        for (int i = 0; i < bits.Length; i++)
        {
            count += BitOperations.PopCount(bits[i] & ~(without?[i] ?? 0));
        }

        return count;
    }

    /// <summary>Depth first, with the operands in the order of their sizes times a sign.</summary>
    private void BySize(int sign)
    {
        var (sizes, isMet) = (new double[nodes.Count], new bool[nodes.Count]);
        for (int node = 0; node < nodes.Count; node++)
        {
            sizes[node] = Math.Clamp(nodes[node].Operands.Sum(operand => sizes[operand]), 1, 1e300);
        }

        Visit(nodes.Count - 1);

        void Visit(int node)
        {
            isMet[node] = true;
            found.AddRange(nodes[node].Input is { } input ? [input] : []);
            foreach (int operand in nodes[node].Operands.OrderBy(operand => sign * sizes[operand]).Where(operand => !isMet[operand]))
            {
                Visit(operand);
            }
        }
    }

    private void Closest()
    {
        int inputs = 0, words = (nodes.Count(node => node.Input is not null) / 64) + 1;
        ulong[][] below = [.. nodes.Select(_ => new ulong[words])];
        for (int node = 0; node < nodes.Count; node++)
        {
            below[node][inputs / 64] = nodes[node].Input is null ? 0 : 1UL << (inputs++ % 64);
            Array.ForEach(nodes[node].Operands, operand => Join(below[node], below[operand]));
        }

        int[] sizes = Array.ConvertAll(below, bits => Count(bits));
        ulong[] placed = new ulong[words];
        Visit(nodes.Count - 1);

        void Visit(int node)
        {
            if (nodes[node].Input is { } input)
            {
                found.Add(input);
                Join(placed, below[node]);
            }

            while (Next(nodes[node].Operands) is >= 0 and int next)
            {
                Visit(next);
            }
        }

        int Next(int[] operands)
        {
            var (best, least) = (-1, 2.0);
            foreach (int operand in operands)
            {
                double share = (double)Count(below[operand], placed) / sizes[operand];
                (best, least) = share > 0 && share < least ? (operand, share) : (best, least);
            }

            return best;
        }

        static void Join(ulong[] all, ulong[] more)
        {
            for (int i = 0; i < all.Length; i++)
            {
                all[i] |= more[i];
            }
        }
    }

    private void Heaviest()
    {
        // An input is open until it has its level, and a gate counts its open operands.
        int[] open = [.. nodes.Select(node => node.Input is null ? 0 : 1)];
        while (true)
        {
            double[] weights = new double[nodes.Count];
            for (int node = 0; node < nodes.Count; node++)
            {
                open[node] = nodes[node].Input is null ? 0 : open[node];
                foreach (int operand in nodes[node].Operands)
                {
                    open[node] += Math.Sign(open[operand]);
                }
            }

            int best = -1;
            weights[^1] = 1;
            for (int node = nodes.Count - 1; node >= 0; node--)
            {
                foreach (int operand in open[node] > 0 ? nodes[node].Operands : [])
                {
                    weights[operand] += weights[node] / open[node];
                }

                best = open[node] > 0 && nodes[node].Input is not null && (best < 0 || weights[node] >= weights[best]) ? node : best;
            }

            if (best < 0)
            {
                return;
            }

            found.Add(nodes[best].Input!);
            open[best] = 0;
        }
    }
}
