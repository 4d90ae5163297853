using Zva.Compiler.Diagnostics;

namespace Zva.Compiler.Import.OpenPsa;

/// <summary>An XML element, with its place in whichever file holds it.</summary>
internal sealed class Element(string tag, Origin origin)
{
    public string Tag => tag;

    public Origin Origin => origin;

    public List<(string Name, string Value)> Attributes { get; } = [];

    /// <summary>The elements in it, without its label and its list of attributes.</summary>
    public List<Element> Children { get; } = [];

    /// <summary>Its label and its list of attributes, which only document it.</summary>
    public List<string> Notes { get; } = [];

    public string Label => string.Join("; ", Notes.Where(note => !string.IsNullOrWhiteSpace(note)).Select(note => note.Trim()));

    /// <summary>The value of an XML attribute, if it has that one.</summary>
    public string? this[string name] => Attributes.Find(attribute => attribute.Name == name).Value;

    /// <summary>The XML attributes that the format does not give to its tag.</summary>
    public IEnumerable<string> Strays => Attributes.Select(attribute => attribute.Name).Where(name => !(name switch
    {
        "name" => tag is "opsa-mef" or "model-data" or "event" or "gate" or "basic-event" or "house-event" or "parameter" || IsDefinition,
        "role" => IsDefinition,
        "value" => tag is "float" or "int" or "bool" or "constant",
        "type" => tag is "event",
        "unit" => tag is "parameter" or "system-mission-time" or "define-parameter",
        "min" => tag is "atleast" or "cardinality",
        "max" => tag is "cardinality",
        "level" => tag is "factor",
        "model" => tag is "define-CCF-group",
        _ => false,
    }));

    public bool IsDefinition => tag.StartsWith("define-", StringComparison.Ordinal);

    /// <summary>Itself and all below it.</summary>
    public IEnumerable<Element> All()
    {
        List<Element> found = [this];
        for (int i = 0; i < found.Count; i++)
        {
            found.AddRange(found[i].Children);
        }

        return found;
    }

    /// <summary>It in the form of a call, for a comment.</summary>
    public override string ToString() =>
        this["value"] ?? this["name"] ?? (Children.Count == 0 ? tag : $"{tag}({string.Join(", ", Children)})");
}
