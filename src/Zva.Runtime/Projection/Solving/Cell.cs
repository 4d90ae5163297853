using Zva.Chains;

namespace Zva.Projection.Solving;

/// <summary>A key that the <see cref="CellSearch"/> has reached.</summary>
internal sealed class Cell(ulong key)
{
    /// <summary>Flows are kept between this and its inverse, so that their sums stay in range and none is 0.</summary>
    public const double MostFlow = 1e300;

    public ulong Key => key;

    /// <summary>Its place in the chain, or -1 while it is not expanded.</summary>
    public int Row { get; set; } = -1;

    /// <summary>Whether it has left the queue, to be expanded or left out.</summary>
    public bool IsSettled { get; set; }

    /// <summary>The fewest jumps from the start.</summary>
    public int Depth { get; set; }

    /// <summary>The flow into its key that goes on.</summary>
    public double Inflow { get; set; }

    /// <summary>The flow into its key that ends in a hit.</summary>
    public double Hits { get; set; }

    /// <summary>The flow into its key that ends otherwise.</summary>
    public double Stops { get; set; }

    /// <summary>What arriving meant for the states tried so far, or null if they differ.</summary>
    public Arrival? Fate { get; set; }

    /// <summary>The number of those states.</summary>
    public int Probes { get; set; }

    /// <summary>The ways into it, until it is settled.</summary>
    public Origin? Origins { get; set; }

    /// <summary>Roughly the time that a run spends in it, relative to the start.</summary>
    public double Occupancy { get; set; }

    public double RewardRate { get; set; }

    public CellEdge[] Edges { get; set; } = [];

    /// <summary>The flow out of it at some rate.</summary>
    public double Flow(double rate) => Math.Clamp(Occupancy * rate, 1 / MostFlow, MostFlow);
}

/// <summary>The mean rate from one cell to a key, and what arriving there means.</summary>
internal readonly record struct CellEdge(Cell To, Arrival Arrival, double Rate, bool IsFailure);

/// <summary>
/// A way into a cell, in a list of them: a representative of another cell, and a sample of the commands that lead from it.
/// </summary>
internal sealed record Origin(Cell From, int[] State, int[] Commands, double Rate, Origin? Next)
{
    public double Flow => From.Flow(Rate);
}
