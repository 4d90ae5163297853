using Zva.Compiler.Diagnostics;

namespace Zva.Compiler.Import.OpenPsa;

/// <summary>Writes a fault tree of the Open-PSA Model Exchange Format as a static model.</summary>
internal sealed class OpenPsaReader
{
    private readonly Draft draft;
    private readonly Definitions definitions;
    private readonly Translation translation;
    private readonly Dictionary<Definition, CommonCauses> groups = [];

    private OpenPsaReader(Definitions definitions, Draft draft) =>
        (this.definitions, this.draft, translation) = (definitions, draft, new(definitions, draft));

    /// <exception cref="CompileException">The files have errors.</exception>
    public static void Read(IReadOnlyList<SourceFile> files, ImportOptions options, Draft draft)
    {
        var documents = new Documents(draft);
        Element[] roots = [.. files.Select(file => documents.Read(file))];
        var reader = new OpenPsaReader(new(roots, draft), draft);
        foreach (var element in roots.SelectMany(root => root.All()))
        {
            foreach (string attribute in element.Strays)
            {
                draft.Warn(element.Origin, OpenPsaProblems.StrayAttribute(element.Tag, attribute));
            }
        }

        var top = reader.Top(options.Top, files[0].Start);
        reader.Translate(top);
        draft.Header("Open-PSA", documents.Files, roots[0]["name"] ?? (top.Scope == "" ? null : top.Scope.Split('.')[0]));
        reader.Write(top, isChosen: options.Top is not null);
    }

    private Definition Top(string? name, Origin start)
    {
        var gates = definitions.All.FindAll(each => each.Kind == "gate");
        List<Definition> found = name is null
            ? [.. gates.Except(gates.SelectMany(gate => gate.Inputs))]
            : gates.Find(gate => gate.Scope + gate.Name == name || (gate.IsPublic && gate.Name == name)) is { } named ? [named]
            : gates.FindAll(gate => gate.Name == name);
        return found switch
        {
            [var only] => only,
            [] when name is null => throw draft.Fatal(start, Problems.NoTop()),
            [] =>
                throw draft.Fatal(start, Problems.Undefined("gate", name, gates.Select(gate => gate.Name), "Give --top the name of one.")),
            _ => throw draft.Fatal(
                found[1].Element.Origin, Problems.SeveralTops(found.Select(gate => (gate.IsPublic ? "" : gate.Scope) + gate.Name))),
        };
    }

    /// <summary>Names every definition, and writes the lines of those that the top event needs.</summary>
    private void Translate(Definition top)
    {
        var counts = definitions.All.CountBy(each => each.Name).ToDictionary();
        draft.Names.Keep(counts.Keys);
        foreach (var each in definitions.All.OrderBy(each => each.Kind is "parameter" or "group"))
        {
            bool needsPath = !each.IsPublic && counts[each.Name] > 1 && each.Kind != "group";
            each.Identifier = needsPath
                ? draft.Names.Fresh(each.Scope[(each.Scope.IndexOf('.') + 1)..] + each.Name)
                : draft.Names.Own(each.Name);
        }

        translation.Use(top);
        while (translation.MoveNext())
        {
            Translate();
        }
    }

    private void Translate()
    {
        var (definition, expressions) = (translation.Current, new Expressions(translation));
        var (name, element) = (definition.Identifier, definition.Element);
        if (definition.Kind == "parameter"
            && element["unit"] is not (null or "hours" or "hours-1" or "bool" or "int" or "float" or "demands"))
        {
            draft.Warn(element.Origin, OpenPsaProblems.Unconverted(definition.Name, element["unit"]!));
        }

        string code = (definition.Kind, element.Children) switch
        {
            ("gate", _) => $"let {name} = {new Formulas(translation).Of(translation.Only(element))}",
            ("parameter", _) => $"param {name} = {expressions.Declaration(translation.Only(element))}",
            ("house-event", []) => $"param {name}: int = 0",
            ("house-event", _) => translation.Only(element) is { Tag: "constant" } constant
                ? $"param {name}: int = {(translation.Truth(constant) ? 1 : 0)}"
                : throw translation.Unexpected(element.Children[0], "'constant'"),
            _ when definition.Group is { } group => $"let {name} = {Causes(group).Failure(definition)}",
            (_, []) => throw draft.Fatal(element.Origin, OpenPsaProblems.NoProbability(definition.Name)),
            _ => $"component {name} {{ unreliability {expressions.Probability(translation.Only(element))} }}",
        };
        translation.Current = definition;
        bool isRenamed = Names.Plain(definition.Name) != definition.Name;
        translation.Write(code, string.Join(": ", new[] { isRenamed ? definition.Name : "", Expressions.Label(element) }.Except([""])));
    }

    private CommonCauses Causes(Definition group)
    {
        translation.Current = group;
        return groups.GetValueOrDefault(group) ?? (groups[group] = new(translation));
    }

    private void Write(Definition top, bool isChosen)
    {
        draft.Gap();
        foreach (var container in definitions.Containers.Where(container => container.Label != ""))
        {
            draft.Comment(container["name"] is { } name ? $"{name}: {container.Label}" : container.Label);
        }

        draft.Gap();
        if (translation.Time is { } time)
        {
            string mission = draft.Names.Fresh("mission_time");
            draft.Write($"param {mission} = 1 year", top.Element.Origin, "Open-PSA files do not give it");
            draft.Write($"let {time} = {mission} / hour", top.Element.Origin, "their rates are per hour");
        }

        string[] order = ["parameter", "house-event", "basic-event", "group", "gate"];
        foreach (var section in definitions.All.GroupBy(each => (each.Group ?? each) is { Kind: "group" } group ? (object)group : each.Kind)
            .OrderBy(section => Array.IndexOf(order, section.First().Kind)))
        {
            draft.Gap();
            foreach (var (code, origin, label) in section.SelectMany(each => each.Lines))
            {
                draft.Write(code, origin, label);
            }
        }

        draft.Gap();
        draft.Write($"down when {top.Identifier}", top.Element.Origin);
        draft.Gap();
        draft.Write("measure Q = unreliability", top.Element.Origin);

        if (definitions.All.FindAll(each => each.Lines.Count == 0) is [_, ..] unused)
        {
            draft.Gap();
            draft.Comment(
                $"Left out, since {top.Identifier} does not depend on them: {string.Join(", ", unused.Select(each => each.Name))}.");
            if (!isChosen
                && unused.FindAll(each => each.Kind is "basic-event" or "house-event" && each.Group is null) is [var first, ..] events)
            {
                draft.Warn(first.Element.Origin, OpenPsaProblems.LeftOut(events.Select(each => each.Name)));
            }
        }
    }
}
