using System.Runtime.CompilerServices;
using Zva.Statistics;

namespace Zva.Projection.Auditing;

/// <summary>What the detours of a <see cref="Branch"/> have in common.</summary>
/// <param name="Cause">The class of their commands, and the size of those rates.</param>
/// <param name="Kind">All that they have in common, apart from the level.</param>
/// <param name="Level">The size of the guess where they begin.</param>
internal readonly record struct BranchName(ulong Cause, ulong Kind, long Level);

/// <summary>The detours of one kind, at one level of the guess, that one run passed by. It keeps a weighted sample of them.</summary>
/// <param name="name">What its detours have in common.</param>
/// <param name="parent">The branch that the run itself took, if any.</param>
/// <param name="mostChance">The sampler's chance of the runs that offered the detours.</param>
internal sealed class Branch(BranchName name, Branch? parent, double mostChance)
{
    /// <summary>The detours that are kept. Each is drawn by itself, so they may repeat.</summary>
    public const int Samples = 4;

    private readonly (Detour Detour, double ChancePerWorth)[] samples = new (Detour, double)[Samples];

    public BranchName Name => name;

    public Branch? Parent => parent;

    /// <summary>The first branch on the way here. Those that differ in it stand for different paths.</summary>
    public Branch Root => parent?.Root ?? this;

    /// <summary>The sum over its detours of their true probability times the guess after them.</summary>
    public double Worth { get; private set; }

    /// <summary>The sum of those probabilities alone.</summary>
    public double Probability { get; set; }

    public AuditTally Evidence { get; set; } = new();

    /// <summary>Whether its detours choose a mode, rather than a jump.</summary>
    public bool IsOfModes => samples[0].Detour.Earlier is null;

    /// <summary>The command of one of its detours, or -1 if they name none.</summary>
    public int Command => IsOfModes ? -1 : samples[0].Detour.Choice;

    /// <summary>Adds a detour, which the sampler takes with some chance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(Detour detour, double chance, double worth, ref RandomStream random)
    {
        Worth += worth;
        for (int i = 0; i < Samples; i++)
        {
            if (random.NextUniform() * Worth <= worth)
            {
                samples[i] = (detour, chance / worth);
            }
        }
    }

    /// <summary>One of its detours, and the sampler's chance of all that it stands for.</summary>
    public (Detour Detour, double Chance) Sample(int number)
    {
        var (detour, chancePerWorth) = samples[number % Samples];

        // A run may pass many detours of one kind, but those that take any are no likelier than it is.
        return (detour, Math.Min(chancePerWorth * Worth, mostChance));
    }
}
