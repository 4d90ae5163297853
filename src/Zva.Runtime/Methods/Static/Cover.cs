using Zva.Chains;
using Zva.CompilerServices;
using Zva.Engine;
using Zva.Networks;
using Zva.Statistics;

namespace Zva.Methods.Static;

/// <summary>The event that each of some disjoint paths has a failed unit. With no paths it is certain.</summary>
internal sealed record Break(Units[] Paths)
{
    public double Probability { get; } = Paths.Aggregate(1.0, (product, path) => product * path.Probability);

    public bool Holds(int[] state)
    {
        foreach (var path in Paths)
        {
            if (!path.AnyFailed(state))
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>Possible events that are easy to sample, of which at least one holds whenever the system is down.</summary>
/// <remarks>
/// Two terminals are parted only if all of a set of disjoint paths between them are broken. More are parted only if some pair along a tree
/// over them is. Any other test that is false at first needs a failure among the units that it reads, which count as one path.
/// An <c>or</c> takes the events of all its parts, and an <c>and</c> those of its rarest part.
/// </remarks>
internal sealed record Cover(Break[] Breaks)
{
    public static Cover Everything { get; } = new([new Break([])]);

    /// <summary>The sum of the events' probabilities, or 1 if that is less.</summary>
    public double Probability { get; } = Math.Min(1, Breaks.Sum(each => each.Probability));

    public static Cover Of(Job job) => Of(job, job.Quantity.Target.Shape, Units.Intact(job.Chain));

    private static Cover Of(Job job, Shape shape, int[] intact) => shape.Kind switch
    {
        ShapeKind.Any => new([.. shape.Parts.SelectMany(part => Of(job, part, intact).Breaks)]),
        ShapeKind.All => shape.Parts.Select(part => Of(job, part, intact)).MinBy(cover => cover.Probability) ?? Everything,
        ShapeKind.Cut => Possible(Partings(job, shape.Terminals)),
        ShapeKind.Test when shape.Terms.Length > 0 && !shape.Predicate!(intact) =>
            Possible([new([new(job.Chain, Slots.Join([.. shape.Terms.Select(term => term.Reads)]).ToArray())])]),
        _ => Everything,
    };

    private static Cover Possible(IEnumerable<Break> breaks) => new([.. breaks.Where(each => each.Paths.All(path => path.Probability > 0))]);

    private static IEnumerable<Break> Partings(Job job, int[] terminals)
    {
        Link[] links = job.Chain.Description.Links;
        double[] hazards = Array.ConvertAll(links, link => job.Chain.Variables[link.Variable].Hazard);
        return DisjointPaths.Between(links, hazards, terminals, job.Budget)
            .Select(paths => new Break([.. paths.Select(path => new Units(job.Chain, path.Select(link => links[link].Variable)))]));
    }
}
