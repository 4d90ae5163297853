using System.Globalization;

namespace Zva.Compiler.Import.OpenPsa;

/// <summary>A common-cause group: an independent component for each set of members that can fail together.</summary>
internal sealed class CommonCauses
{
    private const int MostMembers = 1000, MostEvents = 5000;

    private readonly Translation translation;
    private readonly Definition group;
    private readonly List<Element> members;

    /// <summary>For each size of set that can fail, the probability of one such set.</summary>
    private readonly SortedList<int, Term> chances = [];
    private readonly Dictionary<string, string> components = [];

    /// <summary>Writes the probabilities of the current definition, which is the group.</summary>
    public CommonCauses(Translation translation)
    {
        (this.translation, group) = (translation, translation.Current);
        var (expressions, parts) = (new Expressions(translation), translation.Children(group.Element, 3, 3));
        Element Part(string tag, string? other = null) => parts.Find(part => part.Tag == tag || part.Tag == other)
            ?? throw translation.Draft.Fatal(group.Element.Origin, Problems.Malformed($"A common-cause group needs '{tag}'. Add it."));
        members = translation.Children(Part("members"), 2, MostMembers);
        if (members.Find(member => member is not { Tag: "basic-event", Children: [] }) is { } stranger)
        {
            throw translation.Unexpected(stranger.Children.FirstOrDefault(stranger), "the name of a basic event");
        }

        string model = translation.Attribute(group.Element, "model");
        int count = members.Count, lowest = model switch
        {
            "beta-factor" => count,
            "MGL" => 2,
            "alpha-factor" or "phi-factor" => 1,
            _ => throw translation.Bad(group.Element, "model", "'beta-factor', 'MGL', 'alpha-factor' or 'phi-factor'"),
        };
        Term Declared(string role, Element holder, Term value, string label = "")
        {
            string name = translation.Draft.Names.Fresh($"{group.Identifier}_{role}");
            translation.Write($"param {name} = {value}", string.Join("; ", new[] { label, Expressions.Label(holder) }.Except([""])));
            return value.Value is < 0 or > 1
                ? throw translation.Draft.Fatal(holder.Origin, Problems.BadValue($"The {holder.Tag}", value.Text, "from 0 to 1"))
                : new(name);
        }

        var distribution = Part("distribution");
        var total = Declared("Q", distribution, expressions.Probability(translation.Only(distribution)),
            $"{group.Element.Label} {model} group: the chance that one member fails");
        var given = Factors(Part("factors", "factor"), lowest);
        string stem = model == "MGL" ? "rho" : model.Split('-')[0];
        var (values, factors) = (new Term[given.Length], new Term[given.Length]);
        foreach (var (i, factor) in given.Index())
        {
            values[i] = expressions.Number(translation.Only(factor));
            factors[i] = Declared(model == "beta-factor" ? stem : $"{stem}{Text(lowest + i)}", factor, values[i]);
        }

        int highest = lowest + factors.Length - 1;
        int[] sizes = model == "beta-factor" ? [1, count] : [.. Enumerable.Range(1, highest)];
        if (sizes.Sum(size => Choose(count, size)) > MostEvents)
        {
            throw translation.Draft.Fatal(group.Element.Origin, Problems.TooLarge("This group", MostEvents, "sets of members"));
        }

        if (model == "phi-factor" && values.Sum(value => value.Value ?? double.NaN) is var sum && Math.Abs(sum - 1) > 1e-4)
        {
            translation.Draft.Warn(group.Element.Origin, OpenPsaProblems.PhiSum(sum));
        }

        var weight = model == "alpha-factor"
            ? translation.Let("weight", factors.Select((f, i) => (i + 1) * f).Aggregate((a, b) => a + b))
            : 1;
        foreach (int k in sizes)
        {
            var share = model switch
            {
                "beta-factor" => k == 1 ? 1 - factors[0] : factors[0],
                "MGL" =>
                    factors[..(k - 1)].Append(k < highest ? 1 - factors[k - 1] : 1).Aggregate((a, b) => a * b) / Choose(count - 1, k - 1),
                "alpha-factor" => k * factors[k - 1] / weight / Choose(count - 1, k - 1),
                _ => factors[k - 1],
            };
            chances[k] = translation.Let($"Q{Text(k)}", share * total);
        }
    }

    /// <summary>The condition that a member has failed, alone or with others. The group must be the current definition.</summary>
    public Term Failure(Definition member)
    {
        int own = members.IndexOf(member.Element);
        int[] others = [.. Enumerable.Range(0, members.Count).Where(other => other != own)];
        return Term.Any(
            [.. chances.Keys.SelectMany(size => Subsets(others, size - 1)).Select(set => Component([.. set.Append(own).Order()]))]);
    }

    private static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);

    private static double Choose(int n, int k) =>
        Enumerable.Range(1, Math.Min(k, n - k)).Aggregate(1.0, (ways, i) => ways * (n - i + 1) / i);

    private static IEnumerable<int[]> Subsets(int[] all, int size) => size == 0 ? [[]]
        : size == all.Length ? [all]
        : Enumerable.Range(0, all.Length - size + 1)
            .SelectMany(i => Subsets(all[(i + 1)..], size - 1), (i, rest) => (int[])[all[i], .. rest]);

    /// <summary>The factors by level, from the lowest and without a gap. One without a level follows the one before it.</summary>
    private Element[] Factors(Element list, int lowest)
    {
        var given = list.Tag == "factor" ? [list] : translation.Children(list, 1, members.Count - lowest + 1);
        var (factors, level) = (new Element[given.Count], lowest - 1);
        foreach (var factor in given)
        {
            level = factor["level"] is null ? level + 1 : translation.Whole(factor, "level", lowest, lowest + given.Count - 1);
            factors[Math.Min(level - lowest, given.Count - 1)] = factor.Tag != "factor" ? throw translation.Unexpected(factor, "'factor'")
                : level - lowest < given.Count && factors[level - lowest] is null ? factor
                : throw translation.Draft.Fatal(factor.Origin, Problems.Malformed("The factors must have one level each, without a gap."));
        }

        return factors;
    }

    private Term Component(int[] set)
    {
        string key = set.Length == members.Count ? "all" : string.Join('_', set.Select(member => Text(member + 1)));
        if (!components.TryGetValue(key, out string? name))
        {
            name = components[key] =
                translation.Draft.Names.Fresh(set.Length == 1 ? $"{members[set[0]]}_alone" : $"{group.Identifier}_{key}");
            string? label = set.Length == 1 ? null : $"a common cause of {string.Join(", ", set.Select(member => members[member]))}";
            translation.Write($"component {name} {{ unreliability {chances[set.Length]} }}", label);
        }

        return Term.Failed(name);
    }
}
