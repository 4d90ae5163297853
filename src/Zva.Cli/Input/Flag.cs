using System.CommandLine;

namespace Zva.Cli.Input;

/// <summary>Makes flags, among them those that several kinds of command take.</summary>
internal static class Flag
{
    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string> One(string name, string value, string description, params string[] aliases) =>
        new(name, aliases) { HelpName = value, Description = description };

    public static Option<string[]> Many(string name, string value, string description) =>
        new(name) { HelpName = value, Description = $"{description} May be repeated." };

    public static Option<bool> Json() => Switch("--json", "Print one JSON object in place of the table.");

    public static Option<bool> Csv() => Switch("--csv", "Print comma-separated values in place of the table.");

    public static Option<string> Report() => One("--report", "FILE.html", "Also write a page with the results and their charts.");

    public static Option<string> Output(string value) => One("--output", value, "Write the model here, not to standard output.", "-o");

    public static Option<string[]> Set() => Many("--set", "NAME=VALUE", "A parameter's or a constant's value, as any constant expression.");

    public static Option<string[]> Measure() =>
        Many("--measure", "MEASURE", "A measure's name, or a text such as 'unreliability(10 years)'. The default is all.");

    public static void AddAll(this Command command, params Option[] flags) => Array.ForEach(flags, command.Add);
}
