using System.Xml;
using static System.FormattableString;
using static Zva.Compiler.Import.Problems;

namespace Zva.Compiler.Import.OpenPsa;

/// <summary>The problems that only an Open-PSA file has.</summary>
internal static class OpenPsaProblems
{
    public static Problem BadXml(XmlException error) =>
        Invariant($" Line {error.LineNumber}, position {error.LinePosition}.") is var place
        && Draft.OneLine(error.Message.Replace(place, "", StringComparison.Ordinal)) is var message
        && message.Contains("undeclared entity", StringComparison.Ordinal)
            ? Unsupported("An entity", $"{message} No DTD is read, so write its text out, or use XInclude.")
            : Malformed($"The XML is not well formed. {message}");

    public static Problem NotAModel(string tag) =>
        Malformed($"The root element is {Quote(tag)}, but that of an Open-PSA file is 'opsa-mef'.");

    public static Problem StrayText(string tag, string text) =>
        Malformed($"{Quote(tag)} holds the text {Quote(text)}, which only a label may. Put it in a label or a comment.");

    public static Problem Lacks(string tag, string attribute) => Malformed($"{Quote(tag)} needs the attribute '{attribute}'. Add it.");

    public static Problem Count(string tag, string wanted, int found) =>
        Malformed(Invariant($"{Quote(tag)} takes {wanted}, but has {found}."));

    public static Problem WrongKind(string name, string kind, string wanted) =>
        Malformed($"{Quote(name)} is a {kind}, but is used as a {wanted}. Correct one of the two.");

    public static Problem NoProbability(string name) => Malformed($"The basic event {Quote(name)} has no probability. Give it one.");

    /// <summary>An element that is not of the format, is out of place, or has no counterpart in a model.</summary>
    public static Problem Unexpected(string tag, string wanted) => tag switch
    {
        "define-event-tree" or "define-initiating-event" or "define-initiating-event-group" or "define-consequence" or "define-rule"
            or "define-consequence-group" or "test-initiating-event" or "test-functional-event" =>
            Unsupported($"'{tag}', which belongs to event trees,", "Give only the fault trees and their data."),
        "define-substitution" => Unsupported($"'{tag}'", "Write what it says into the gates."),
        "define-alignment" => Unsupported($"'{tag}'", "Remove it, and give each phase's house events with --set."),
        "define-extern-library" or "define-extern-function" or "extern-function" or "sin" or "cos" or "tan" or "asin" or "acos" or "atan" =>
            Unsupported($"'{tag}'", "Give its value as a number."),
        _ => Malformed($"Expected {wanted}, but found {Quote(tag)}."),
    };

    public static Problem BadInclude() =>
        Unsupported("This form of include", "Include XML, with no xpointer or with a plain path such as xpointer(/opsa-mef/*).");

    public static Problem CannotInclude(string target, string reason) =>
        new("ZVA710", $"Cannot include {Quote(target)}. {Draft.OneLine(reason)}");

    public static Problem LeftOut(IEnumerable<string> names) =>
        new("ZVA711", $"The top event does not depend on {List(names)}, so the model leaves that out. Check that no gate lacks an input.");

    public static Problem StrayAttribute(string tag, string attribute) =>
        new("ZVA712", $"{Quote(tag)} has no attribute {Quote(attribute)} in Open-PSA, so that is ignored. Correct or remove it.");

    public static Problem Unconverted(string name, string unit) => new("ZVA713",
        $"{Quote(name)} is in {Quote(unit)}, and its number is used as it stands, as SCRAM uses it. "
        + "The mission time counts in hours, so check that.");

    public static Problem HeldAtMean(string tag) =>
        new("ZVA713", $"The language has no distribution for this '{tag}', so 'zva uncertainty' too holds it at its mean.");

    public static Problem Nested() =>
        new("ZVA713", "This deviate is an argument of another, where 'zva uncertainty' takes its mean. The spread is then too narrow.");

    public static Problem Histogram() => new("ZVA713",
        "A histogram's bins are read as the specification defines them: a bound, and a value. "
        + "SCRAM reads a bound and a weight, so check which is meant. 'zva uncertainty' holds it at its mean.");

    public static Problem PhiSum(double sum) =>
        new("ZVA713", Invariant($"The phi factors add up to {sum:g6}, and not to 1. They are used as they stand."));
}
