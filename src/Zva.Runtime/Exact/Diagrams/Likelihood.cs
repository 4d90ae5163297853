using Zva.CompilerServices;

namespace Zva.Exact.Diagrams;

/// <summary>The chance that a condition on independent parts holds.</summary>
internal sealed class Likelihood
{
    /// <summary>A diagram recurses once for each of its levels. Only the pages that are used take memory.</summary>
    private const int StackBytes = 1 << 30;

    private const int MostGatesOnOwnStack = 1000;
    private const long FirstAllowance = 1_000_000, AllowancePerGate = 3000;

    /// <summary>The order that has built most gates gets this many times the work of each other.</summary>
    private const int LeadersShare = 4;

    private readonly Diagram diagram;
    private readonly DiagramBuilder builder;
    private long spent;

    private Likelihood(Gates gates, Order order, Limits limits)
    {
        Draws = new(diagram = new(limits));
        builder = new(gates, diagram, Draws, order, limits);
    }

    public Draws Draws { get; }

    /// <summary>The diagram of the condition.</summary>
    public Distribution Truth { get; private set; } = null!;

    /// <inheritdoc cref="DiagramBuilder.Drawn"/>
    public IReadOnlyDictionary<int, (int Level, Marginal Marginal)> Drawn => builder.Drawn;

    /// <summary>Its truth, if that is the same in every possible state.</summary>
    public bool? Certainty => Truth.Values is [var only] ? only != 0 : null;

    /// <summary>The work of <see cref="Chance"/>.</summary>
    public long Work => Draws.Work;

    /// <summary>The diagram of a condition. Its limits may depend on the number of its gates, if those are tangled.</summary>
    /// <exception cref="ModelException">The condition is past the limits.</exception>
    public static Likelihood Of(Expression condition, Sources sources, Limits limits, Func<int, Limits>? ifTangled = null)
    {
        var gates = new Gates(Blocks.Split(condition), sources);
        Likelihood Search() => gates.IsTangled
            ? Race(new(Regrouping.Apply(gates.Root, limits), sources), Enum.GetValues<Order>(), ifTangled?.Invoke(gates.Count) ?? limits)
            : Race(gates, [Order.Closest], limits);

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

        Draws.Update();
        return Truth.Chances()[Array.IndexOf(Truth.Values, 1)];
    }

    /// <summary>No one order of the variables suits all conditions, so several take turns, and each goes on where it stopped.</summary>
    private static Likelihood Race(Gates gates, Order[] orders, Limits limits)
    {
        long floor = FirstAllowance + (AllowancePerGate * gates.Count), most = limits.TrialWork + floor;
        var tries = Array.ConvertAll(orders, order => new Likelihood(gates, order, limits));
        while (true)
        {
            // The last order is only a fallback. It often gets far before it stalls, so it never leads.
            var leader = tries.Take(2).MaxBy(each => each.builder.Progress);
            var next = tries.MinBy(each => each.spent * (each == leader ? 1 : LeadersShare))!;
            long turn = tries.Length == 1 ? most : Math.Max(floor, next.spent / 2);
            try
            {
                next.diagram.Allow(turn);
                next.Truth = next.Draws.Of(next.builder.Build(gates.Root));
                return next;
            }
            catch (ModelException error) when (Limits.IsRefusal(error) && next.spent + turn < most)
            {
                next.spent += turn;
            }
        }
    }
}
