using Zva.CompilerServices;

namespace Zva.Exact.Diagrams;

/// <summary>The chance that a condition on independent parts holds.</summary>
internal sealed class Likelihood
{
    /// <summary>A diagram recurses once for each of its levels. Only the pages that are used take memory.</summary>
    private const int StackBytes = 1 << 30;

    private const int MostGatesOnOwnStack = 1000;
    private const long FirstAllowance = 1_000_000, AllowancePerGate = 3000;

    private readonly Draws draws;
    private readonly Distribution truth;

    private Likelihood(Gates gates, Order order, Limits limits)
    {
        var diagram = new Diagram(limits);
        draws = new(diagram);
        truth = draws.Of(new DiagramBuilder(gates, diagram, draws, order, limits).Build(gates.Root));
    }

    /// <summary>Its truth, if that is the same in every possible state.</summary>
    public bool? Certainty => truth.Values is [var only] ? only != 0 : null;

    /// <summary>The work of <see cref="Chance"/>.</summary>
    public long Work => draws.Work;

    /// <summary>No one order of the variables suits all conditions, so several take turns with growing allowances.</summary>
    /// <exception cref="ModelException">The condition is past the limits.</exception>
    public static Likelihood Of(Expression condition, Sources sources, Limits limits)
    {
        var gates = new Gates(Blocks.Split(condition), sources);
        Likelihood Search()
        {
            Order[] orders = [Order.AsWritten, Order.LargestFirst, Order.SmallestFirst];
            long floor = FirstAllowance + (AllowancePerGate * gates.Count), most = limits.TrialWork + floor;
            if (!gates.IsTangled)
            {
                return new(gates, Order.AsWritten, limits with { TrialWork = most });
            }

            for (long allowance = floor; ; allowance = allowance < most / 8 ? 4 * allowance : most)
            {
                foreach (var order in orders)
                {
                    try
                    {
                        return new(gates, order, limits with { TrialWork = allowance });
                    }
                    catch (ModelException error) when (Limits.IsRefusal(error) && (allowance < most || order != orders[^1]))
                    {
                        // The next order may do better.
                    }
                }
            }
        }

        int size = Trees.Parts([gates.Root]).Count;
        if (size <= MostGatesOnOwnStack)
        {
            return Search();
        }

        var search = new Task<Likelihood>(Search);
        var thread = new Thread(search.RunSynchronously, (int)Math.Min(StackBytes, (4 << 20) + (2048L * size)));
        thread.Start();
        thread.Join();
        return search.GetAwaiter().GetResult();
    }

    /// <summary>The chance, for the chances that the parts have now.</summary>
    public Bounds Chance()
    {
        if (Certainty is { } holds)
        {
            return Bounds.Exactly(holds ? 1 : 0);
        }

        draws.Update();
        return truth.Chances()[Array.IndexOf(truth.Values, 1)];
    }
}
