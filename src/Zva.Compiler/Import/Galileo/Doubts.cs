using static Zva.Compiler.Import.Problems;

namespace Zva.Compiler.Import.Galileo;

/// <summary>Warns where a Galileo file may not mean what its author thinks.</summary>
internal static class Doubts
{
    public static Problem LeftOut(IEnumerable<string> names) =>
        new("ZVA730", $"Nothing joins {List(names)} to the top event, so the model leaves that out.");

    public static Problem Ignored(string attribute) =>
        new("ZVA730", $"Storm ignores '{attribute}', and so does this dialect.{(attribute == "cov" ? "" : " '--dialect dftcalc' reads it.")}");

    public static void Report(Tree tree, Spares spares, bool isDialectChosen, Draft draft)
    {
        void Warn(IEnumerable<Element> elements, string code, Func<string, string> message)
        {
            if (elements.ToList() is [var first, ..] all)
            {
                draft.Warn(first.Origin, new(code, message(List(all.Select(element => element.Name)))));
            }
        }

        const string Choose = "Storm's reading is used. Choose one with --dialect.";
        List<Element> dormant =
            [.. tree.Elements.Where(element => element.Kind is Kind.Event or Kind.Spare && spares.Active(element) != Logic.True)];
        Warn(dormant.Where(each => !isDialectChosen && each.Kind == Kind.Event && each["dorm"] is null && each["prob"] is null), "ZVA731",
            names => $"Without 'dorm', a spare fails at its full rate in Storm, and not at all in DFTCalc: {names}. {Choose}");
        Warn(dormant.Where(each => !isDialectChosen && each.Kind == Kind.Spare), "ZVA731", names =>
            $"The first input of a spare gate within a spare is dormant in Storm, and active in DFTCalc: {names}. {Choose}");
        Warn(dormant.Where(each => tree.IsStorm && each.HasPhases && each["dorm"] is not (null or 1)), "ZVA731", names =>
            $"Dormancy slows every phase here, as in DFTCalc, but only the last in Storm: {names}.");
        Warn(tree.Elements.Where(each => each["shape"] is not null), "ZVA731", names =>
            $"A Weibull 'rate' is read as the scale, a time, as Storm does: {names}. If it is a rate, write one over it.");
        Warn(tree.Of(Kind.Inspection).SelectMany(each => each.Below).Distinct().Where(each => each.Kind == Kind.Event && !each.IsInspected),
            "ZVA730", names => $"An inspection mends only the events that it lists, and that have an 'interval'. None mends {names}.");
        Warn(Races(tree), "ZVA732", names =>
            $"One failure can reach {names} by several ways at once, so the value may depend on their order. The model takes them in the "
            + "order of the file. Storm would give the least and the greatest value.");
    }

    /// <summary>The gates that may claim a spare at one instant, and those whose inputs dependencies may fail in either order.</summary>
    private static IEnumerable<Element> Races(Tree tree)
    {
        // The events that may be failed at the start have that as a common cause.
        Element[] start = [new(default, Kind.Event)];
        IEnumerable<Element> Triggers(Element each) => each.Triggers.Concat(each["prob"] > 0 && each["lambda"] is null ? start : []);
        HashSet<Element> Causes(params IEnumerable<Element> elements) => Element.Reach(elements, each => each.Inputs.Concat(Triggers(each)));
        static bool Overlap(IEnumerable<HashSet<Element>> sets) => new HashSet<Element>() is var seen && sets.Any(set => !set.All(seen.Add));
        bool IsRacedFor(Element spare)
        {
            // A shared spare serves one gate at a time, and it may be any of them.
            var earlier = spare.Claimants.ConvertAll(gate => gate.Inputs.TakeWhile(each => each != spare).ToLookup(each => each.IsShared));
            return earlier.Count > 1 && Overlap(
                earlier.Select(inputs => Causes(inputs[false]))
                    .Concat(earlier.SelectMany(inputs => inputs[true]).Distinct().Select(each => Causes(each))));
        }

        return tree.Elements.Where(each => IsRacedFor(each) || (each.Kind is Kind.Pand or Kind.Por or Kind.Mutex
            && Overlap(each.Inputs.Select(input => Causes(tree.IsStorm ? input.Below.SelectMany(Triggers) : [input])))));
    }
}
