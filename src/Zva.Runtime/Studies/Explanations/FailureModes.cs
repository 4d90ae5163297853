using Zva.Budgets;
using Zva.Chains;
using Zva.CompilerServices;
using Zva.Networks;

namespace Zva.Studies;

/// <summary>The alternatives of a measure's predicate, in the model's own words. A network's are its lightest cuts.</summary>
internal sealed class FailureModes
{
    /// <summary>A family with more members than this is cut into <see cref="Blocks"/> runs of neighbours.</summary>
    private const int MostMembers = 32;
    private const int Blocks = 8;
    private const int MostCuts = 12;

    private readonly Chain chain;
    private readonly Quantity quantity;
    private readonly Budget budget;
    private readonly Peers peers;
    private readonly int[] start;

    public FailureModes(Measure measure, Budget budget)
    {
        (chain, quantity, this.budget, peers) = (measure.Chain, measure.Quantity, budget, new(measure));
        start = chain.Initial[..chain.Variables.Length];
        All = [.. Split([quantity.Target.Shape])];
    }

    public FailureMode[] All { get; }

    /// <summary>A variable's name as a unit, such as <c>Disk(3)</c> or <c>a -- b</c>.</summary>
    public static string UnitName(Variable variable)
    {
        string name = variable.Name.EndsWith(".failed", StringComparison.Ordinal) ? variable.Name[..^".failed".Length] : variable.Name;
        return name.StartsWith('(') ? name[1..^1] : name;
    }

    /// <summary>Writes each mode's part in a failure state. The modes that hold there share it evenly.</summary>
    public void Divide(int[] state, Span<double> parts)
    {
        int holding = 0;
        for (int i = 0; i < parts.Length; i++)
        {
            int count = 0;
            foreach (var member in All[i].Members)
            {
                count += member.Holds(state, start) ? 1 : 0;
            }

            (parts[i], holding) = (count, holding + count);
        }

        for (int i = 0; i < parts.Length && holding > 1; i++)
        {
            parts[i] /= holding;
        }
    }

    /// <summary>The variables that a shape reads.</summary>
    public IEnumerable<int> Reads(Shape shape) => shape.Kind == ShapeKind.Cut
        ? chain.Description.Links.Select(link => link.Variable)
        : shape.Terms.SelectMany(term => term.Reads.ToArray()).Concat(shape.Parts.SelectMany(Reads));

    private static string[] Texts(Shape[] shapes) => Array.ConvertAll(shapes, shape => shape.Text);

    private static IEnumerable<Shape[]> Runs(Shape[] all) => all.Chunk(all.Length > MostMembers ? (all.Length + Blocks - 1) / Blocks : 1);

    private static Shape AllFailed(string text, int[] variables) => Shape.Test(
        text,
        state => Array.TrueForAll(variables, variable => state[variable] == 1),
        Array.ConvertAll(variables, variable => new Term(Slots.Of(variable), state => state[variable])));

    /// <summary>The modes of some interchangeable shapes, or of a single one.</summary>
    private IEnumerable<FailureMode> Split(Shape[] alike)
    {
        var shape = alike[0];
        if (alike.Length > 1)
        {
            bool isOpen = Array.TrueForAll(alike, each => each.Kind == ShapeKind.Any && each.Parts.Length == shape.Parts.Length);
            return isOpen && alike.Length <= MostMembers && shape.Parts.Length <= MostMembers
                ? shape.Parts.SelectMany((_, i) => Split(Array.ConvertAll(alike, each => each.Parts[i])))
                : [new(Peers.Name(Texts(alike)), alike) { Rows = [.. Runs(alike).Select(run => (Peers.Ends(Texts(run)), run.Length))] }];
        }

        return shape.Kind switch
        {
            ShapeKind.Any when Classes(shape.Parts) is { Count: <= MostMembers } classes => classes.SelectMany(Split),
            ShapeKind.Any => Runs(shape.Parts).Select(run => new FailureMode(Peers.Ends(Texts(run)), run)),
            ShapeKind.Cut => Cuts(shape),
            _ => [new(shape.Text, [shape])],
        };
    }

    /// <summary>Alternatives that each read another member of one class, and no further member of any, are the steps of one loop.</summary>
    private List<Shape[]> Classes(Shape[] parts) =>
    [
        .. parts.Select(part => (Part: part, Member: OnlyMember(part))).GroupBy(each => (object?)each.Member?.Class ?? new())
            .SelectMany(steps => steps.DistinctBy(step => step.Member).Count() == steps.Count()
                ? [[.. steps.Select(step => step.Part)]]
                : steps.Select(step => new[] { step.Part })),
    ];

    private (MemberClass Class, int Member)? OnlyMember(Shape shape) =>
        Reads(shape).Where(slot => slot < start.Length).Select(peers.Of)
            .Where(member => member is not null).Distinct().Take(2).ToList() is [var only] ? only : null;

    private List<FailureMode> Cuts(Shape shape)
    {
        var links = chain.Description.Links;
        var found = LightCuts.Find(links, Array.ConvertAll(links, link => Weight(link.Variable)), shape.Terminals, 0, MostCuts, budget);
        Shape[] cuts = [.. found.Cuts.Where(cut => cut.Length > 0).Select(cut => Array.ConvertAll(cut, link => links[link].Variable))
            .Select(cut => AllFailed($"cut {string.Join(", ", cut.Select(variable => UnitName(chain.Variables[variable])))}", cut))];
        List<FailureMode> modes = [.. cuts.Select(cut => new FailureMode(cut.Text, [cut]))];
        if (!found.IsComplete || cuts.Length == 0)
        {
            var rest = Shape.Test(shape.Text, state => !Array.Exists(cuts, cut => cut.Holds(state, start)) && shape.Holds(state, start));
            modes.Add(new(cuts.Length == 0 ? shape.Text : $"{shape.Text}, by another cut", [rest]));
        }

        return modes;
    }

    /// <summary>Minus the logarithm of a link's rough chance of being failed. It only chooses which cuts are named.</summary>
    private double Weight(int variable)
    {
        if (quantity.Kind == MeasureKind.StaticUnreliability)
        {
            return Math.Abs(Math.Log(chain.Variables[variable].Unreliability));
        }

        int[] writers = chain.Dependencies.Writers[variable], failed = [.. chain.Initial];
        failed[variable] = 1;
        chain.Derive(failed);
        double failing = writers.Sum(command => chain.Rate(command, chain.Initial));
        double ending = writers.Where(command => !chain.Commands[command].IsFailure).Sum(command => chain.Rate(command, failed))
            + (quantity.IsTimed ? 1 / quantity.Horizon : 0);

        // A link that cannot fail at the start may still do so later.
        return writers.Length == 0 ? double.PositiveInfinity : failing == 0 ? 50 : Math.Log(2 + (ending / failing));
    }
}

/// <summary>One alternative of a predicate, several interchangeable ones, or several neighbours in a large family of them.</summary>
internal sealed record FailureMode(string Name, Shape[] Members)
{
    /// <summary>The members on their own, or in runs if they are many, each with its number of them.</summary>
    public (string Name, int Count)[] Rows { get; init; } = [(Name, Members.Length)];

    /// <summary>The share of each row.</summary>
    public IEnumerable<Figure> Divide(Figure share) => Rows.Select(row => (row.Name, Part: (double)row.Count / Members.Length))
        .Select(row => new Figure(row.Name, share.Value * row.Part, share.Low * row.Part, share.High * row.Part));
}
