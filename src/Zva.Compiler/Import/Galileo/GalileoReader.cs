using Zva.Compiler.Diagnostics;

namespace Zva.Compiler.Import.Galileo;

/// <summary>Writes the model of a dynamic fault tree in the Galileo format. docs/import.md gives the meaning of each construct.</summary>
internal static class GalileoReader
{
    /// <summary>Each event with a probability doubles the starting states, so past this many a tree becomes static if it can.</summary>
    private const int MostDrawn = 6;

    public static void Read(IReadOnlyList<SourceFile> files, ImportOptions options, Draft draft)
    {
        var parser = new GalileoParser(draft);
        files.ToList().ForEach(parser.Read);
        draft.StopOnErrors();
        var tree = new Tree(parser, files[0], options, draft);
        draft.Names.Keep(tree.Elements.Select(element => element.Name));
        tree.Elements.ForEach(element => element.Id = draft.Names.Own(element.Name));
        draft.Header($"Galileo, as {(tree.IsStorm ? "Storm" : "DFTCalc")} reads it", files);

        var script = new Script(draft);
        var (gates, time) = (new Gates(tree, script), draft.Names.Fresh("mission"));
        bool isTimed = tree.Of(Kind.Event).Any(each => each.IsTimed);
        bool isStatic = tree.Elements.TrueForAll(HasClosedForm)
            && (!isTimed || tree.Elements.Count(each => each["prob"] is > 0 and < 1) > MostDrawn);
        if (isTimed || !isStatic)
        {
            draft.Gap();
            draft.Write($"param {time} = 1", files[0].Start, "in the unit of the rates");
        }

        if (isStatic)
        {
            foreach (var each in tree.Of(Kind.Event))
            {
                script.Add(Section.Events, each, $"component {each.Id} {{ unreliability {Events.Chance(each, time)} }}");
            }
        }
        else
        {
            new Events(tree, script, gates).Write();
        }

        gates.Write();
        script.Flush();
        Doubts.Report(tree, gates.Spares, options.Dialect is not null, draft);

        draft.Gap();
        draft.Write($"down when {gates.Failed(tree.Top)}", tree.Top.Origin);
        draft.Gap();
        draft.Write($"measure Unreliability = unreliability{(isStatic ? "" : $"({time})")}", tree.Top.Origin);
        if (!isStatic)
        {
            draft.Write(tree.Recovers(tree.Top) ? "measure Unavailability = unavailability" : "measure Mttf = mttf", tree.Top.Origin);
        }
    }

    private static bool HasClosedForm(Element element) => element.Kind is Kind.And or Kind.Or or Kind.Vote
        || (element is { Kind: Kind.Event, Phases: 1 } && (element["mean"] ?? element["repair"] ?? element["res"]) is null
            && (element["lambda"] is null || element["prob"] is null));
}
