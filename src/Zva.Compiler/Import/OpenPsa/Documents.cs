using System.Xml;
using Zva.Compiler.Diagnostics;
using Zva.Dsl.Text;

namespace Zva.Compiler.Import.OpenPsa;

/// <summary>Reads XML files, with the local files that they include. A DTD is passed over, and no entity of one is resolved.</summary>
internal sealed class Documents(Draft draft)
{
    private const int MostFiles = 1000, MostCharacters = 32_000_000;

    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Ignore,
        XmlResolver = null,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
    };

    /// <summary>The files that are being read, each of which includes the next.</summary>
    private readonly List<string> open = [];
    private int characters;

    public List<SourceFile> Files { get; } = [];

    /// <summary>The root element of a file.</summary>
    /// <exception cref="CompileException">It is not well formed, or is past a limit.</exception>
    public Element Read(SourceFile file, int depth = 0)
    {
        Files.Add(file);
        if (Files.Count > MostFiles || (characters += file.Text.Length) > MostCharacters)
        {
            var (most, units) = Files.Count > MostFiles ? (MostFiles, "files") : (MostCharacters, "characters");
            throw draft.Fatal(file.Start, Problems.TooLarge("The tree", most, units));
        }

        open.Add(file.Path);
        try
        {
            // The parser must count lines as diagnostics do. Pasted text has no-break spaces, and old editors end a file with Ctrl-Z.
            string text = file.Text.Replace('\u0085', '\n').Replace('\u2028', '\n').Replace('\u2029', '\n').Replace('\u00A0', ' ');
            using var reader = XmlReader.Create(new StringReader(Padded(text.TrimEnd('\u001A'))), Settings);
            reader.MoveToContent();
            var root = Read(reader, file, depth);
            while (reader.Read())
            {
                // Whatever follows the root must be well formed too.
            }

            return root;
        }
        catch (XmlException error)
        {
            var place = new Origin(file, Math.Max(1, error.LineNumber), Math.Max(1, error.LinePosition), 1);
            throw draft.Fatal(place, OpenPsaProblems.BadXml(error));
        }
        finally
        {
            open.RemoveAt(open.Count - 1);
        }
    }

    /// <summary>XML allows nothing before its declaration, whose encoding is already known. So the declaration becomes spaces.</summary>
    private static string Padded(string text) =>
        text.AsSpan().TrimStart().TrimStart('\uFEFF').StartsWith("<?xml ")
            && text.IndexOf("?>", StringComparison.Ordinal) is >= 0 and int end
            ? string.Concat(text[..(end + 2)].Select(c => SourceText.IsLineBreak(c) ? c : ' ')) + text[(end + 2)..]
            : text;

    private Element Read(XmlReader reader, SourceFile file, int depth)
    {
        var place = (IXmlLineInfo)reader;
        var element = new Element(reader.LocalName, new(file, place.LineNumber, place.LinePosition, reader.Name.Length));
        if (depth > Limits.Nesting)
        {
            throw draft.Fatal(element.Origin, Problems.TooLarge("The nesting", Limits.Nesting, "elements and files"));
        }

        bool isEmpty = reader.IsEmptyElement;
        while (reader.MoveToNextAttribute())
        {
            // Those with a namespace are not of the format.
            if (reader.NamespaceURI.Length == 0)
            {
                element.Attributes.Add((reader.Name, reader.Value.Trim()));
            }
        }

        while (!isEmpty && reader.Read() && reader.NodeType != XmlNodeType.EndElement)
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                Add(element, Read(reader, file, depth + 1), depth + 1);
            }
            else if (element.Tag == "label")
            {
                element.Notes.Add(reader.Value);
            }
            else if (!string.IsNullOrWhiteSpace(reader.Value))
            {
                draft.Error(element.Origin, OpenPsaProblems.StrayText(element.Tag, reader.Value));
            }
        }

        return element;
    }

    private void Add(Element parent, Element child, int depth)
    {
        if (child.Tag == "include")
        {
            parent.Children.AddRange(Included(child, depth));
        }
        else if (child.Tag is "label" or "attributes" && child.Children.TrueForAll(each => each.Tag == "attribute"))
        {
            parent.Notes.AddRange([string.Concat(child.Notes), .. child.Children.Select(each => $"{each["name"]} = {each["value"]}")]);
        }
        else
        {
            parent.Children.Add(child);
        }
    }

    /// <summary>What an XInclude, or the format's own <c>include</c>, stands for. That of a whole model stands for its content.</summary>
    private IEnumerable<Element> Included(Element include, int depth)
    {
        string target = include["file"] ?? Uri.UnescapeDataString(include["href"] ?? "");
        string pointer = include["xpointer"] ?? "xpointer(/*)";
        string[] steps = pointer.StartsWith("xpointer(/", StringComparison.Ordinal) && pointer[^1] == ')'
            ? pointer[10..^1].Split('/')
            : [""];
        if (include["parse"] is not (null or "xml") || !steps.All(step => step == "*" || (step != "" && step.All(XmlConvert.IsNCNameChar))))
        {
            throw draft.Fatal(include.Origin, OpenPsaProblems.BadInclude());
        }

        List<Element> found = [Read(Open(target, include.Origin), depth)];
        for (int i = 0; i < steps.Length; i++)
        {
            found = [.. found.SelectMany(each => i == 0 ? [each] : each.Children).Where(each => steps[i] == "*" || each.Tag == steps[i])];
        }

        return found.Count > 0
            ? found.SelectMany(each => each.Tag == "opsa-mef" ? each.Children : [each])
            : throw draft.Fatal(include.Origin, OpenPsaProblems.CannotInclude(target, "Its xpointer selects nothing."));
    }

    private SourceFile Open(string target, Origin origin)
    {
        // One letter before a colon is a drive, and two slashes start the name of another machine.
        string relative = target.Replace('\\', '/');
        if (relative.IndexOf(':') > 1 || relative.StartsWith("//", StringComparison.Ordinal))
        {
            throw draft.Fatal(origin, OpenPsaProblems.CannotInclude(target, "Only the path of a local file may be included."));
        }

        string reason;
        try
        {
            string path = Path.Combine(Path.GetDirectoryName(origin.File.Path) ?? "", relative);
            if (open.FindIndex(other => other != "" && Path.GetFullPath(other) == Path.GetFullPath(path)) is >= 0 and int first)
            {
                throw draft.Fatal(origin, Problems.Cycle(open[first..].Select(Path.GetFileName)!));
            }

            // A pipe or a device has no length, and reading one might never end. Text that is not XML is never shown.
            if (((FileInfo?)File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new(path)).Length > 0
                && TextFile.Read(path) is var text && text.AsSpan().TrimStart().StartsWith('<'))
            {
                return new(path, text);
            }

            reason = "It is not an XML file.";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            reason = error is FileNotFoundException or DirectoryNotFoundException ? "There is no such file." : error.Message;
        }

        throw draft.Fatal(origin, OpenPsaProblems.CannotInclude(target, reason));
    }
}
