using Zva.Compiler.Diagnostics;
using static Zva.Compiler.Import.Problems;

namespace Zva.Compiler.Import.Galileo;

/// <summary>The elements of a Galileo file, joined and checked for one dialect.</summary>
internal sealed class Tree
{
    private const int MostElements = 20_000, MostLevels = 200;

    private readonly Draft draft;

    public Tree(GalileoParser parsed, SourceFile file, ImportOptions options, Draft draft)
    {
        (this.draft, IsStorm) = (draft, options.Dialect != GalileoDialect.DftCalc);
        var all = parsed.Elements.Count <= MostElements ? parsed.Elements
            : throw draft.Fatal(parsed.Elements[MostElements].Origin, TooLarge("The tree", MostElements, "elements"));
        var named = new Dictionary<string, Element>();
        foreach (var again in all.Where(element => !named.TryAdd(element.Name, element)))
        {
            draft.Error(again.Origin, DefinedTwice(again.Name, named[again.Name].Origin));
        }

        Element? Find(Token name)
        {
            if (!named.TryGetValue(name.Text, out var found))
            {
                draft.Error(name.Origin, Undefined("gate or event", name.Text, named.Keys));
            }

            return found;
        }

        var top = (options.Top is null ? parsed.Top : new(options.Top, file.Start, true))
            ?? throw draft.Fatal(file.Start, Malformed("There is no top event. Add 'toplevel \"NAME\";', or choose one with --top."));
        Top = Find(top)!;
        all.ForEach(element => Join(element, element.Listed.ConvertAll(Find)));
        draft.StopOnErrors();
        if (!Top.HasValue)
        {
            throw draft.Fatal(top.Origin, Malformed($"{Quote(Top.Name)} cannot fail, so it cannot be the top event."));
        }

        var connected = Element.Reach([Top], element => element.Inputs.Concat(element.Users));
        Elements = [.. Ranked(all).Where(connected.Contains)];
        if (options.Top is null && all.FindAll(element => !connected.Contains(element)) is [var first, ..] apart)
        {
            draft.Warn(first.Origin, Doubts.LeftOut(apart.Select(element => element.Name)));
        }

        Elements.ForEach(Check);
        draft.StopOnErrors();
    }

    public bool IsStorm { get; }

    public Element Top { get; }

    /// <summary>Those that are joined to the top event, by rank and then as the file has them.</summary>
    public List<Element> Elements { get; }

    /// <summary>Whether it can recover, once it has failed.</summary>
    public bool Recovers(Element element) => !IsStorm && element.Below.Any(below => below["repair"] > 0 || below.IsInspected);

    public IEnumerable<Element> Of(Kind kind) => Elements.Where(element => element.Kind == kind);

    /// <exception cref="CompileException">The element lies too many levels from another.</exception>
    public void CheckLevel(Element element, int level)
    {
        if (level > MostLevels)
        {
            throw draft.Fatal(element.Origin, TooLarge("The tree", MostLevels, "levels"));
        }
    }

    /// <summary>A dependency or an inspection among a gate's inputs only ties it into the tree.</summary>
    private void Join(Element element, List<Element?> inputs)
    {
        element.Inputs.AddRange(inputs.OfType<Element>().Where(input => input.HasValue || input.Kind == Kind.Mutex || !element.IsGate));
        element.Inputs.Distinct().ToList().ForEach(input => input.Users.Add(element));
        int least = element.Kind switch { Kind.Event => 0, Kind.Dependency => 2, Kind.Vote => element.Count, _ => 1 };
        if (element.Inputs.Find(input => !input.HasValue) is { } odd)
        {
            draft.Error(element.Origin, Malformed($"{Quote(odd.Name)} cannot fail, so it cannot be an input of {Quote(element.Name)}."));
        }
        else if (element.Inputs.Count < least && !inputs.Contains(null))
        {
            draft.Error(element.Origin, Malformed($"{Quote(element.Name)} has too few inputs that can fail. Add some."));
        }
        else if (element.Kind is not (Kind.And or Kind.Or or Kind.Dependency or Kind.Inspection)
            && element.Inputs.CountBy(input => input).FirstOrDefault(each => each.Value > 1).Key is { } twice)
        {
            draft.Error(element.Origin, Malformed($"{Quote(element.Name)} has the input {Quote(twice.Name)} twice. Remove one."));
        }
    }

    private IOrderedEnumerable<Element> Ranked(List<Element> all)
    {
        CompileException Refuse(List<Element> cycle) => draft.Fatal(cycle[0].Origin, Cycle(cycle.Select(element => element.Name)));
        foreach (var element in Graph.BottomUp(all, element => element.Inputs, Refuse))
        {
            element.Rank = element.Inputs.Select(input => input.Rank + 1).DefaultIfEmpty().Max();
            CheckLevel(element, element.Rank);
        }

        return all.OrderBy(element => element.Rank);
    }

    private void Check(Element element)
    {
        const string Other = "Import it with '--dialect dftcalc'.";
        var (what, remedy) = element switch
        {
            { Kind: Kind.Event } => (CheckEvent(element), Other),
            { Kind: Kind.Inspection } => (IsStorm ? "In Storm's dialect an inspection" : null, Other),
            { Kind: Kind.Dependency } when IsStorm && element.Inputs.Skip(1).Any(input => input.Kind != Kind.Event) =>
                ("In Storm's dialect a gate as a dependent", Other),
            { Kind: Kind.Dependency or Kind.Por or Kind.Sequence or Kind.Mutex } or { IsExclusive: true } when Recovers(element) =>
                ($"A repair under {Quote(element.Name)}", "The tools give it no meaning. Import the tree without it, and add it to the model."),
            { IsRestriction: true } when element.Below.Any(below => below.IsExclusive) =>
                ("An exclusive priority gate under a restriction", "Restrict its inputs instead."),
            _ => default,
        };
        if (what is not null)
        {
            draft.Error(element.Origin, Unsupported(what, remedy));
        }
    }

    /// <summary>Reports what is wrong in any dialect, and returns what only Storm's lacks.</summary>
    private string? CheckEvent(Element element)
    {
        string law = string.Join(' ', element.Attributes.Keys.Intersect(["lambda", "prob", "shape", "rate", "mean", "stddev"])
            .Order(StringComparer.Ordinal));
        if (law is not ("lambda" or "prob" or "lambda prob" or "rate shape" or "mean stddev"))
        {
            draft.Error(element.Origin,
                Malformed($"{Quote(element.Name)} needs one distribution: lambda, prob, shape with rate, or mean with stddev."));
        }

        foreach (var (key, (value, origin)) in element.Attributes)
        {
            bool isIgnored = key == "cov" ? value != 1 : IsStorm && key is "res" or "interval" && value != 0;
            if (isIgnored && IsStorm)
            {
                draft.Warn(origin, Doubts.Ignored(key));
            }
            else if (isIgnored || (key == "repl" && value != 1))
            {
                draft.Error(origin, Unsupported($"'{key}' other than 1", "Write it out with gates."));
            }
            else if (element["lambda"] is null && (key == "phases" ? value != 1 : key is "res" or "repair" or "interval" && value != 0))
            {
                draft.Error(origin, Unsupported($"'{key}' without 'lambda'", "Import the tree without it, and add it to the model."));
            }
        }

        return !IsStorm ? null
            : law == "lambda prob" ? "In Storm's dialect 'prob' beside 'lambda'"
            : element["repair"] > 0 ? "In Storm's dialect a repair"
            : null;
    }
}
