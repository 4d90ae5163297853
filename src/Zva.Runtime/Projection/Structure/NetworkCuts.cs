using Zva.Budgets;
using Zva.Chains;
using Zva.CompilerServices;
using Zva.Networks;

namespace Zva.Projection.Structure;

/// <summary>The failure modes of a network: its lightest cuts, once links in series and in parallel are merged.</summary>
internal sealed class NetworkCuts
{
    /// <summary>Each cut is a mode, which every failure is shared with, so more would slow the runs.</summary>
    private const int MostCuts = 1500;

    /// <summary>The share of the cuts' weight at which listing stops. Where links depend on anything, weights are rough guesses.</summary>
    private const double RemainderIfIndependent = 1e-5;
    private const double RemainderOtherwise = 1e-12;

    /// <summary>A list that ended early still has last cuts, if they are this many times less likely than its first.</summary>
    private const double WidestList = 1e4;

    /// <summary>The most events, such as kinds of weather, whose rates get a list each.</summary>
    private const int MostEvents = 3;

    private readonly Expectation expectation;
    private readonly TimeScales scales;
    private readonly double slowestRepair;
    private readonly string text;
    private readonly OrderedDictionary<string, (Shape[] Modes, double Unlisted)> found = [];

    public NetworkCuts(Expectation expectation, TimeScales scales, Shape shape, Budget budget)
    {
        (this.expectation, this.scales, slowestRepair, text) = (expectation, scales, scales.SlowestRepair, shape.Text);
        var links = expectation.Chain.Description.Links;
        var (edges, bundles) = SeriesParallel.Reduce(links, shape.Terminals);
        double tolerance = links.All(link => scales.IsIndependent(link.Variable)) ? RemainderIfIndependent : RemainderOtherwise;
        var weightings = Weightings(links);
        foreach (var weights in weightings.TakeWhile(_ => !IsComplete))
        {
            double[] merged = Array.ConvertAll(bundles, bundle => bundle.Weight(weights));
            var list = LightCuts.Find(edges, merged, shape.Terminals, tolerance, MostCuts, budget);
            IsComplete = list.IsComplete && (merged.All(double.IsFinite) || weights == weightings[^1]);
            double[] totals = Array.ConvertAll(list.Cuts, cut => cut.Sum(edge => merged[edge]));
            double LogUnlisted() => UnlistedCuts.LogChance(edges, merged, shape.Terminals, list.Cuts, budget);
            double deficit = list.IsComplete ? 0 : Math.Exp(totals[0] + LogUnlisted()) / totals.Sum(total => Math.Exp(totals[0] - total));
            for (int cut = 0; cut < totals.Length; cut++)
            {
                bool isLast = !list.IsComplete && cut >= 2 * totals.Length / 3
                    && (list.Remainder > RemainderIfIndependent || totals[cut] > totals[0] + Math.Log(WidestList));
                var whole = Bundle.Of(isSeries: false, list.Cuts[cut].Select(edge => bundles[edge]));
                string name = string.Join(',', list.Cuts[cut]);
                found[name] = found.TryGetValue(name, out var known)
                    ? known with { Unlisted = Math.Max(known.Unlisted, deficit) }
                    : ([.. Split(whole, Math.Max(1, MostCuts / totals.Length), weightings[0])], Math.Max(isLast ? 1 : 0, deficit));
            }
        }

        Modes = [.. found.Values.SelectMany(cut => cut.Modes)];
    }

    public Shape[] Modes { get; }

    /// <summary>Whether no cut is left out.</summary>
    public bool IsComplete { get; }

    /// <summary>
    /// For each mode, what the cuts left out may add for each unit of its own value. That is what splitting finds beyond its list, and at
    /// least 1 in the list's heaviest third.
    /// </summary>
    public IEnumerable<(Shape Mode, double Unlisted)> Allowances =>
        found.Values.SelectMany(cut => cut.Modes, (cut, mode) => (mode, IsComplete ? 0 : cut.Unlisted));

    /// <summary>
    /// The weights of the links at the start, after each event that changes them, and at their worst. A cut that is heavy in a calm may be
    /// the lightest in a storm. The worst case is left out if the events explain it, since it may mix storms that never come together.
    /// </summary>
    private List<Dictionary<int, double>> Weightings(Link[] links)
    {
        var chain = expectation.Chain;
        Dictionary<int, double> Weigh(Func<int, double> leaving, Func<int, double> returning) =>
            links.ToDictionary(link => link.Variable, link => Weight(link.Variable, leaving(link.Variable), returning(link.Variable)));
        List<Dictionary<int, double>> all = [Weigh(link => scales.Leaving[link], link => scales.Returning[link])];
        var worst = Weigh(scales.FastestLeaving, scales.SlowestReturning);
        bool Explains(Dictionary<int, double> weights) =>
            weights.All(link => all.Any(known => known[link.Key] <= link.Value + Math.Log(ModelStructure.CloseRates)));
        var events = Enumerable.Range(0, chain.Commands.Length)
            .Where(command => !chain.Commands[command].Writes.Any(worst.ContainsKey) && chain.Rate(command, chain.Initial) > 0);
        foreach (int command in events.Take(MostEvents).TakeWhile(_ => !Explains(worst)))
        {
            int[] state = [.. chain.Initial];
            chain.Fire(command, state);
            var weights = Weigh(link => scales.LeavingIn(state, link), link => scales.ReturningIn(state, link));
            all.AddRange(Explains(weights) ? [] : [weights]);
        }

        return Explains(worst) ? all : [.. all, worst];
    }

    /// <summary>A mode for each set of links that fails a bundle, or fewer modes where those would be too many.</summary>
    private IEnumerable<Shape> Split(Bundle bundle, int most, Dictionary<int, double> weights) =>
        bundle.CutCount <= most ? bundle.Cuts().Select(cut => AtLeast(cut.Length, [.. cut.OrderBy(link => weights[link])]))
        : bundle.IsSeries ? bundle.Parts.SelectMany(part => Split(part, Math.Max(1, most / bundle.Parts.Length), weights))
        : [Failed(bundle)];

    private Shape Failed(Bundle bundle)
    {
        int[] links = [.. bundle.Parts.Length == 0 ? [bundle.Link] : bundle.Parts.Select(part => part.Link).Where(link => link >= 0)];
        Shape[] own = links.Length == 0 ? [] : [AtLeast(bundle.IsSeries ? 1 : links.Length, links)];
        Shape[] parts = [.. own, .. bundle.Parts.Where(part => part.Link < 0).Select(Failed)];
        return bundle.IsSeries ? Shapes.Any(text, parts) : Shapes.All(text, parts);
    }

    private Shape AtLeast(int count, int[] links) => Shape.Test(
        text,
        slots =>
        {
            int failed = 0;
            foreach (int link in links)
            {
                failed += slots[link];
            }

            return failed >= count;
        },
        Array.ConvertAll(links, link => new Term(Slots.Of(link), slots => slots[link])));

    /// <summary>
    /// Minus the logarithm of a link's chance of being failed. A common cause counts once for all the links that it fails.
    /// </summary>
    private double Weight(int variable, double leaving, double returning)
    {
        var chain = expectation.Chain;
        if (chain.Initial[variable] == 1 || scales.IsFixed(variable))
        {
            return chain.Initial[variable] == 1 ? 0 : double.PositiveInfinity;
        }

        leaving = leaving is > 0 and < double.PositiveInfinity ? leaving : TimeScales.LeastPositive(scales.Leaving);

        // A repair that is blocked waits for the slowest of the others.
        returning = (returning == 0 && scales.Returning[variable] > 0 ? 1 / slowestRepair : returning) + (1 / expectation.Horizon);
        double odds = (returning > 0 ? returning : scales.Leaving.Sum()) / leaving;
        int mostAtOnce = chain.Dependencies.Writers[variable].Select(command => chain.Commands[command])
            .Where(command => command.IsFailure).Select(command => command.Writes.Length).DefaultIfEmpty(1).Max();
        return Math.Log(1 + odds) / mostAtOnce;
    }
}
