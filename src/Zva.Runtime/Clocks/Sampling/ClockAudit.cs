using Zva.Chains;
using Zva.Projection.Structure;
using Zva.Statistics;

namespace Zva.Clocks.Sampling;

/// <summary>
/// What detours found: for each, the chance that an ordinary run takes it, and what it then earns. They choose their way without the guide.
/// </summary>
/// <param name="chain">The twin.</param>
/// <param name="peers">The classes of its variables.</param>
/// <param name="trunkSteps">The steps of a run without its branches.</param>
internal sealed class ClockAudit(Chain chain, VariableClasses peers, double trunkSteps)
{
    /// <summary>The chance of a detour at each step of a branch.</summary>
    public const double OnBranch = 0.5;

    /// <summary>A jump with a greater chance than this before the next one needs no detour.</summary>
    public const double Rare = 0.1;

    /// <summary>The range of the hazard that a clock is made to outlast.</summary>
    public const double LeastTail = 4, MostTail = 16;

    /// <summary>Runs below this multiple of the mean are within the floor of the interval, even if none of them is met.</summary>
    private const double Harmless = 3;

    private readonly int[][] kinds = [.. Enumerable.Range(0, chain.Commands.Length)
        .GroupBy(number =>
            (chain.Commands[number].Place.Line, chain.Commands[number].Place.Column, peers.OfVariable[chain.Commands[number].Writes[0]]))
        .Select(kind => kind.ToArray())];

    private readonly List<(int Command, double Chance, double Earned)> findings = [];

    /// <summary>The chance of a detour at each step of the run itself, whose detours are long.</summary>
    public double OnTrunk { get; } = Math.Min(1, 4 / trunkSteps);

    /// <summary>A command, with each kind equally likely, and the chance of choosing it.</summary>
    public (int Command, double Chance) Pick(ref RandomStream random)
    {
        int[] kind = kinds[(int)(random.NextUniform() * kinds.Length)];
        return (kind[(int)(random.NextUniform() * kind.Length)], 1.0 / kinds.Length / kind.Length);
    }

    public void Add(int command, double chance, double earned)
    {
        if (chance > 0 && earned > 0)
        {
            findings.Add((command, chance, earned));
        }
    }

    /// <summary>
    /// The share of the mean that each large finding carries, times the chance that so many runs meet neither it nor a larger one.
    /// </summary>
    /// <param name="mean">The mean of ordinary runs.</param>
    /// <param name="audited">The number of runs that had detours.</param>
    public Func<double, IEnumerable<(int Command, double Share)>> Missed(double mean, long audited)
    {
        double met = 0;
        var large = findings.Where(each => each.Earned > Harmless * mean).OrderByDescending(each => each.Earned)
            .Select(each => (each.Command, Share: each.Chance / audited * each.Earned / mean, Met: met += each.Chance / audited)).ToList();
        return runs => large.Select(each => (each.Command, each.Share * Math.Exp(-runs * each.Met)));
    }
}
