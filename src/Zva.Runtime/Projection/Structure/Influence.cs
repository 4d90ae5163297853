using Zva.Chains;
using Zva.CompilerServices;

namespace Zva.Projection.Structure;

/// <summary>Which variables drive the rates of which others.</summary>
internal sealed class Influence
{
    /// <summary>A command or derived slot that reads more variables than this reads them as a crowd, such as a crew's load.</summary>
    private const int MostNamedReads = 6;

    /// <summary>So few components that drive one of another family each stand out.</summary>
    private const int VeryFew = 3;

    /// <summary>From this many on, drivers are named whether or not they stand out.</summary>
    private const int ManyDrivers = 10;

    private readonly Chain chain;
    private readonly TimeScales scales;
    private readonly Sources[] ofSlot;
    private readonly Sources[] ofVariable;
    private readonly ILookup<int, int> familyDrivers;

    public Influence(Chain chain, TimeScales scales)
    {
        (this.chain, this.scales) = (chain, scales);
        chain = chain.Description.Compounds?.Source ?? chain;
        int count = chain.Variables.Length;
        ofSlot = new Sources[chain.SlotCount];
        for (int slot = 0; slot < ofSlot.Length; slot++)
        {
            ofSlot[slot] = slot < count ? new([slot], []) : Behind(chain.Description.Derived[slot - count]);
        }

        var ofCommand = Array.ConvertAll(chain.Commands, command => Behind(command.Reads));
        ofVariable = Array.ConvertAll(chain.Dependencies.Writers, writers => Join([.. writers.Select(command => ofCommand[command])]));
        familyDrivers = Enumerable.Range(0, count)
            .SelectMany(variable => Families(ofVariable[variable]), (variable, driver) => (chain.Variables[variable].Family, driver))
            .Distinct().ToLookup(pair => pair.Family, pair => pair.driver);
    }

    /// <summary>The variables that the commands on a variable read by name.</summary>
    public int[] NamedDrivers(int variable) => ofVariable[variable].Named;

    /// <summary>Everything that drives some variables, however indirectly: the nearest few by name, and the families of the rest.</summary>
    public (List<int> Named, int[] Families) Drivers(IEnumerable<int> variables, int mostNamed)
    {
        var queue = new Queue<int>(variables);
        var seen = new HashSet<int>(queue);
        var named = new List<int>();
        var families = new SortedSet<int>();
        while (queue.TryDequeue(out int variable))
        {
            families.UnionWith(ofVariable[variable].Crowds);
            foreach (int driver in ofVariable[variable].Named.Where(driver => !seen.Contains(driver)))
            {
                if (named.Count < mostNamed && (mostNamed >= ManyDrivers || IsSingular(variable, driver)) && seen.Add(driver))
                {
                    named.Add(driver);
                    queue.Enqueue(driver);
                }
                else
                {
                    families.Add(chain.Variables[driver].Family);
                }
            }
        }

        for (var pending = new Queue<int>(families); pending.TryDequeue(out int family);)
        {
            foreach (int driver in familyDrivers[family].Where(families.Add))
            {
                pending.Enqueue(driver);
            }
        }

        return (named, [.. families]);
    }

    /// <summary>
    /// Whether a driver stands out: it is not a component, it changes how fast the variable fails, or it is one of very few outside the
    /// variable's own family. The rest, such as the other customers of a crew, matter mostly by their number.
    /// </summary>
    private bool IsSingular(int variable, int driver) =>
        !scales.IsPlain[driver] || scales.ChangesLeaving(variable, driver)
        || (chain.Variables[driver].Family != chain.Variables[variable].Family
        && ofVariable[variable].Named.Count(other => scales.IsPlain[other]) <= VeryFew);

    private static Sources Join(Sources[] sources) =>
        new([.. sources.SelectMany(source => source.Named).Distinct()], [.. sources.SelectMany(source => source.Crowds).Distinct()]);

    private IEnumerable<int> Families(Sources sources) =>
        sources.Named.Select(variable => chain.Variables[variable].Family).Union(sources.Crowds);

    private Sources Behind(Slots reads)
    {
        int[] slots = reads.ToArray();
        var crowds = new HashSet<int>();
        var named = new List<int>();
        int variables = slots.Count(slot => slot < chain.Variables.Length);
        foreach (int slot in slots)
        {
            if (slot < chain.Variables.Length && variables > MostNamedReads)
            {
                crowds.Add(chain.Variables[slot].Family);
            }
            else
            {
                named.AddRange(ofSlot[slot].Named);
                crowds.UnionWith(ofSlot[slot].Crowds);
            }
        }

        return new([.. named.Distinct()], [.. crowds]);
    }

    /// <param name="Named">Variables read one by one.</param>
    /// <param name="Crowds">Families read as a crowd.</param>
    private sealed record Sources(int[] Named, int[] Crowds);
}
