using Zva.Compiler.Diagnostics;

namespace Zva.Compiler.Import.OpenPsa;

/// <summary>A gate, an event, a parameter or a common-cause group.</summary>
/// <param name="kind">What references call it: <c>gate</c>, <c>basic-event</c>, <c>house-event</c> or <c>parameter</c>.</param>
/// <param name="name">Its own name.</param>
/// <param name="scope">The path of its containers, with a dot after each.</param>
/// <param name="element">What defines it. A member of a group is defined by its place in the list.</param>
internal sealed class Definition(string kind, string name, string scope, Element element)
{
    public string Kind => kind;

    public string Name => name;

    public string Scope => scope;

    public Element Element => element;

    /// <summary>The common-cause group of which it is a member.</summary>
    public Definition? Group { get; init; }

    public bool IsPublic { get; init; }

    public List<Definition> Inputs { get; } = [];

    /// <summary>Its name in the model.</summary>
    public string Identifier { get; set; } = "";

    /// <summary>What it has become in the model, which is nothing if the top event does not need it.</summary>
    public List<(string Code, Origin Origin, string? Label)> Lines { get; } = [];
}

/// <summary>All that the files define, with each reference resolved.</summary>
internal sealed class Definitions
{
    private const int LongestPath = 1000;

    private readonly Draft draft;
    private readonly Dictionary<string, Definition> events = [], parameters = [];
    private readonly Dictionary<Element, Definition> targets = [];

    /// <exception cref="CompileException">The files have errors.</exception>
    public Definitions(IEnumerable<Element> roots, Draft draft)
    {
        this.draft = draft;
        foreach (var root in roots)
        {
            var model = root.Tag == "opsa-mef" ? root : throw draft.Fatal(root.Origin, OpenPsaProblems.NotAModel(root.Tag));
            Collect(model, "", isPublic: true);
        }

        draft.StopOnErrors();
        All.ForEach(Resolve);
        draft.StopOnErrors();
        Graph.BottomUp(
            All, each => each.Inputs, cycle => draft.Fatal(cycle[0].Element.Origin, Problems.Cycle(cycle.Select(each => each.Name))));
    }

    /// <summary>In the order of the files.</summary>
    public List<Definition> All { get; } = [];

    /// <summary>The fault trees and the other containers.</summary>
    public List<Element> Containers { get; } = [];

    /// <summary>What an element refers to, if it is a reference.</summary>
    public Definition? Target(Element reference) => targets.GetValueOrDefault(reference);

    private static string Words(string kind) => Draft.OneLine(kind.Replace('-', ' '));

    private void Collect(Element container, string scope, bool isPublic)
    {
        Containers.Add(scope.Length <= LongestPath
            ? container
            : throw draft.Fatal(container.Origin, Problems.TooLarge("The path of this container", LongestPath, "characters")));
        foreach (var element in container.Children)
        {
            string? role = element["role"];
            bool isOpen = role is null ? isPublic : role == "public";
            if (role is not (null or "public" or "private"))
            {
                draft.Error(element.Origin, Problems.BadValue("The role", role, "'public' or 'private'"));
            }

            switch (element.Tag)
            {
                case "model-data":
                    Collect(element, scope, isOpen);
                    break;
                case "define-fault-tree" or "define-component":
                    Collect(element, $"{scope}{NameOf(element)}.", isOpen);
                    break;
                case "define-gate" or "define-basic-event" or "define-house-event" or "define-parameter":
                    Define(new(element.Tag["define-".Length..], NameOf(element), scope, element) { IsPublic = isOpen });
                    break;
                case "define-CCF-group":
                    var group = new Definition("group", NameOf(element), scope, element);
                    All.Add(group);
                    foreach (var member in element.Children.Where(part => part.Tag == "members").SelectMany(members => members.Children))
                    {
                        Define(new("basic-event", NameOf(member), scope, member) { IsPublic = isOpen, Group = group, Inputs = { group } });
                    }

                    break;
                default:
                    draft.Error(element.Origin, OpenPsaProblems.Unexpected(element.Tag, "a definition"));
                    break;
            }
        }
    }

    private string NameOf(Element element) =>
        element["name"] is { Length: > 0 } name ? name : throw draft.Fatal(element.Origin, OpenPsaProblems.Lacks(element.Tag, "name"));

    /// <summary>Anything is found by its path, which here starts with a dot, and what is public also by its name.</summary>
    private void Define(Definition definition)
    {
        All.Add(definition);
        var table = definition.Kind == "parameter" ? parameters : events;
        string path = $".{definition.Scope}{definition.Name}";
        foreach (string key in definition.IsPublic ? [path, definition.Name] : (string[])[path])
        {
            if (!table.TryAdd(key, definition))
            {
                draft.Error(definition.Element.Origin, Problems.DefinedTwice(definition.Name, table[key].Element.Origin));
            }
        }
    }

    /// <summary>A name is looked for in its own container, among the public ones, and then from the containers around it.</summary>
    private void Resolve(Definition user)
    {
        bool IsReference(Element element) => element.Tag == "parameter"
            || (user.Kind == "gate" && element.Tag is "event" or "gate" or "basic-event" or "house-event");
        foreach (var reference in user.Element.All().Where(IsReference))
        {
            string name = NameOf(reference), kind = reference.Tag == "event" ? reference["type"] ?? "event" : reference.Tag;
            var table = kind == "parameter" && reference.Tag != "event" ? parameters : events;
            var found = Keys(user.Scope, name).Select(table.GetValueOrDefault).OfType<Definition>();
            if (found.FirstOrDefault(each => kind == "event" || each.Kind == kind) is { } target)
            {
                user.Inputs.Add(targets[reference] = target);
            }
            else
            {
                const string Remedy = "Define it, or give 'zva import' the file that does too. A private name needs its path.";
                draft.Error(reference.Origin, found.FirstOrDefault() is { } other
                    ? OpenPsaProblems.WrongKind(name, Words(other.Kind), Words(kind))
                    : Problems.Undefined(Words(kind), name, table.Keys.Where(key => key[0] != '.'), Remedy));
            }
        }

        static IEnumerable<string> Keys(string scope, string name)
        {
            yield return $".{scope}{name}";
            yield return name;
            for (int end = scope.Length - 2; end >= 0; end--)
            {
                if (end == 0 || scope[end] == '.')
                {
                    yield return end == 0 ? $".{name}" : $".{scope[..end]}.{name}";
                }
            }
        }
    }
}
