using Zva.Algebra;
using Zva.Budgets;
using Zva.Chains;
using Zva.Tables;

namespace Zva.Methods.Untimed.Sampling;

/// <summary>
/// The rows of a law in the states that runs are likeliest to reach, up to a fixed size and amount of work. It is built before any run,
/// so it is the same on any number of threads. A node is a stage and a state; a jump to a node without a row is an exit of that number.
/// </summary>
/// <remarks>It searches the sampler's tilted chain, with its stages, and not the model's.</remarks>
internal sealed class LawTable
{
    /// <summary>16 MB.</summary>
    public const int MostCells = 1 << 18;

    private const long MostSteps = 1 << 20;

    /// <summary>Rows that cost more than this in all are made only for states that runs are likely to reach.</summary>
    private const long FreeSteps = 1 << 15;

    private const double LeastChance = 1e-7;

    private readonly StateSet[] states;
    private readonly List<int>[] numbers = [[], [], []];
    private readonly List<Node> nodes = [];
    private readonly List<TableRow> rows = [];
    private readonly List<(int Node, bool CanEnd)> owners = [];
    private readonly PriorityQueue<int, double> likeliest = new();

    /// <param name="law">The law.</param>
    /// <param name="starts">The distinct states where runs may start. They become the first nodes.</param>
    /// <param name="cells">The most cells.</param>
    /// <param name="budget">The job's budget.</param>
    public LawTable(Law law, IEnumerable<int[]> starts, int cells, Budget budget)
    {
        Law = law;
        states = [new(law.Chain), new(law.Chain), new(law.Chain)];
        foreach (int[] start in starts)
        {
            Reach(law.FirstStage, start, 1);
        }

        if (law.Rule != Rule.BalancedRatios)
        {
            Explore(cells, budget);
        }

        Jumps = new(Link());
        rows.Clear();
        likeliest.Clear();
    }

    public Law Law { get; }

    public JumpTable Jumps { get; }

    /// <summary>A node's row, or -1.</summary>
    public int RowOf(int node) => nodes[node].Row;

    /// <summary>Writes a node's state, and returns its stage.</summary>
    public Stage CopyTo(int node, int[] state)
    {
        var (stage, index, _, _) = nodes[node];
        states[(int)stage].CopyTo(index, state);
        return stage;
    }

    private int Reach(Stage stage, int[] state, double chance)
    {
        int index = states[(int)stage].Add(state, out bool isNew);
        if (isNew)
        {
            numbers[(int)stage].Add(nodes.Count);
            nodes.Add(new(stage, index, -1, -1));
        }

        int node = numbers[(int)stage][index];
        if (nodes[node].Row < 0 && chance > nodes[node].Chance)
        {
            nodes[node] = nodes[node] with { Chance = chance };
            likeliest.Enqueue(node, -chance);
        }

        return node;
    }

    private void Explore(int cells, Budget budget)
    {
        var reader = new LawReader(Law);
        var meter = new Meter(budget, MostSteps);
        var jumps = new List<Jump>();
        int[] state = new int[Law.Chain.SlotCount], next = new int[state.Length];
        while (cells > 0 && likeliest.TryDequeue(out int node, out double priority) && (meter.Steps < FreeSteps || -priority >= LeastChance))
        {
            if (nodes[node].Row >= 0)
            {
                continue;
            }

            if (!reader.TryRead(CopyTo(node, state), state, ref meter))
            {
                break;
            }

            nodes[node] = nodes[node] with { Row = rows.Count };
            bool canEnd = false;
            jumps.Clear();
            foreach (var move in reader.Moves)
            {
                canEnd |= move.Ends || move.Q == 0;
                if (move.Q > 0)
                {
                    if (!move.Ends)
                    {
                        reader.Follow(move, state, next);
                    }

                    jumps.Add(new(move.Ends ? Jump.End : Reach(move.Stage, next, -priority * move.Q), move.Q, move.P / move.Q, move.Reward));
                }
            }

            rows.Add(new([.. jumps], reader.Reward));
            owners.Add((node, canEnd));
            cells -= JumpTable.Width(jumps.Count);
        }

        budget.ThrowIfSpent();
    }

    /// <summary>Turns nodes into rows and exits, and ends each run as soon as it can earn nothing more.</summary>
    private List<TableRow> Link()
    {
        foreach (var row in rows)
        {
            foreach (ref var jump in row.Jumps.AsSpan())
            {
                jump = jump.Next == Jump.End ? jump : jump with { Next = RowOf(jump.Next) >= 0 ? RowOf(jump.Next) : Jump.Exit(jump.Next) };
            }
        }

        var links = SparseChain.OfLinks(rows.Count, (row, link) => Array.ForEach(rows[row].Jumps, jump => link(jump.Next)));
        var classes = new StrongComponents(links);
        bool Leaves(int row) => Array.Exists(rows[row].Jumps, jump => jump.Next < Jump.End);
        bool[] ends = classes.Reaching(row => owners[row].CanEnd || Leaves(row));
        bool[] earns = classes.Reaching(row => rows[row].Reward > 0 || Leaves(row) || Array.Exists(rows[row].Jumps, jump => jump.Reward != 0));
        int[] state = new int[Law.Chain.SlotCount];
        for (int row = 0; row < rows.Count; row++)
        {
            if (Law.MustEnd && !ends[classes.ClassOf[row]])
            {
                CopyTo(owners[row].Node, state);
                Law.NoteTrap(state);
            }

            foreach (ref var jump in rows[row].Jumps.AsSpan())
            {
                jump = jump.Next >= 0 && !earns[classes.ClassOf[jump.Next]] ? jump with { Next = Jump.End } : jump;
            }
        }

        return rows;
    }

    /// <summary>A stage and the number of a state in it, with its row and the chance of the likeliest way there.</summary>
    private readonly record struct Node(Stage Stage, int Index, int Row, double Chance);
}
