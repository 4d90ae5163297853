using System.Globalization;

namespace Zva.Compiler.Import.OpenPsa;

/// <summary>
/// What all that write the lines of a definition share: the definitions that are still needed, and the checks of elements.
/// </summary>
internal sealed class Translation(Definitions definitions, Draft draft)
{
    private const int LongestRepeat = 40;

    private readonly Queue<Definition> pending = [];
    private readonly HashSet<Definition> needed = [];

    public Draft Draft => draft;

    /// <summary>The definition whose lines are being written.</summary>
    public Definition Current { get; set; } = null!;

    /// <summary>The name of the mission time in hours, once something has read it.</summary>
    public string? Time { get; set; }

    /// <summary>Goes on to a definition that is needed and not yet written, if there is one.</summary>
    public bool MoveNext() => pending.TryDequeue(out var next) && (Current = next) is not null;

    /// <summary>How the model reads a definition, which it then needs.</summary>
    public Term Use(Definition definition)
    {
        if (needed.Add(definition))
        {
            pending.Enqueue(definition);
        }

        return definition switch
        {
            { Kind: "basic-event", Group: null } => Term.Failed(definition.Identifier),
            { Kind: "house-event" } => new Term(definition.Identifier).AsCondition,
            _ => new(definition.Identifier, IsCondition: definition.Kind != "parameter"),
        };
    }

    public Definition? Target(Element reference) => definitions.Target(reference);

    /// <summary>Adds a line to the current definition.</summary>
    public void Write(string code, string? label = null) =>
        Current.Lines.Add((draft.Reserve(code, Current.Element.Origin), Current.Element.Origin, label));

    /// <summary>Gives a term a name, after that of the current definition.</summary>
    public Term Let(string role, Term term, string? label = null)
    {
        string name = draft.Names.Fresh($"{Current.Identifier}_{role}");
        Write($"let {name} = {term}", label);
        return new(name, IsCondition: term.IsCondition);
    }

    /// <summary>A term that may be written several times, so that nesting cannot multiply the text.</summary>
    public Term Repeatable(string role, Term term) => term.Text.Length <= LongestRepeat ? term : Let(role, term);

    /// <summary>The children of an element, which must be of a number in a range.</summary>
    public List<Element> Children(Element element, int least, int most = int.MaxValue)
    {
        string wanted = string.Create(
            CultureInfo.InvariantCulture, $"{least}{(most == least ? "" : most == int.MaxValue ? " or more" : $" to {most}")}");
        return element.Children.Count >= least && element.Children.Count <= most
            ? element.Children
            : throw draft.Fatal(
                element.Origin, OpenPsaProblems.Count(element.Tag, $"{wanted} element{(most == 1 ? "" : "s")}", element.Children.Count));
    }

    public Element Only(Element element) => Children(element, 1, 1)[0];

    public string Attribute(Element element, string name) =>
        element[name] ?? throw draft.Fatal(element.Origin, OpenPsaProblems.Lacks(element.Tag, name));

    public int Whole(Element element, string name, int least, int most) =>
        int.TryParse(Attribute(element, name), CultureInfo.InvariantCulture, out int value) && value >= least && value <= most
            ? value
            : throw Bad(element, name, string.Create(CultureInfo.InvariantCulture, $"a whole number from {least} to {most}"));

    public bool Truth(Element element) => Attribute(element, "value").ToUpperInvariant() switch
    {
        "TRUE" or "1" => true,
        "FALSE" or "0" => false,
        _ => throw Bad(element, "value", "'true' or 'false'"),
    };

    public CompileException Bad(Element element, string attribute, string rule) =>
        draft.Fatal(element.Origin, Problems.BadValue($"The {attribute} of '{element.Tag}'", element[attribute] ?? "", rule));

    public CompileException Unexpected(Element element, string wanted) =>
        draft.Fatal(element.Origin, OpenPsaProblems.Unexpected(element.Tag, wanted));
}
