using Zva.Shared;

namespace Zva.Cli.Output;

/// <summary>The command's own errors. Each gives the problem, then the remedy, and has its entry in docs/diagnostics.md.</summary>
internal static class Errors
{
    public static CommandException BadUsage(string problem, string help) => new("ZVA601", $"{problem} See '{help}'.");

    public static CommandException CannotRead(string path, string reason) =>
        new("ZVA602", $"Cannot read '{path}': {reason}. Give the path of a .zva file or a fault tree.");

    public static CommandException CannotWrite(string path, string reason) =>
        new("ZVA603", $"Cannot write '{path}': {reason}. Choose another path.");

    /// <summary>A flag names a measure, a parameter or the like, which the model does not have.</summary>
    public static CommandException Unknown(string kind, string name, IEnumerable<string> known)
    {
        string[] names = [.. known];
        string remedy = names.Length == 0 ? "It declares none." : $"It has {string.Join(", ", names)}.";
        return new("ZVA604", $"The model has no {kind} '{name}'.{DidYouMean(name, names)} {remedy}");
    }

    /// <summary>A flag's value is not what the flag takes.</summary>
    public static CommandException BadValue(string flag, string text, string rule) =>
        new("ZVA605", $"{flag} is given '{text}', but {rule}.");

    public static CommandException NoMeasures() => new("ZVA606", "The model declares no measure. Add one, such as 'measure Life = mttf'.");

    public static CommandException Exists(string path) =>
        new("ZVA607", $"'{path}' already exists, and is left as it is. Choose another name.");

    public static CommandException BadName(string name) =>
        new("ZVA608", $"'{name}' cannot name a model. Use letters and digits, start with a letter, and avoid the language's keywords.");

    public static Notice Skipped(string what) =>
        new("ZVA609", $"{what} was not estimated, because of the interruption.") { IsWarning = true };

    public static CommandException NoRarity() => new(
        "ZVA610",
        "The model has no rarity parameter to drive toward 0. "
            + "Declare one, such as 'rarity ε = 0.01', and write the failure rates in terms of it.");

    public static CommandException BadStore(string folder, string reason, string remedy) =>
        new("ZVA611", $"Cannot use the store '{folder}': {reason}. {remedy}");

    public static CommandException Unfinished(string folder, int missing, int count, string? shards) => new(
        "ZVA612",
        $"The store '{folder}' lacks {Numbers.Count(missing)} of {Numbers.Count(count)} points{(shards is null ? "" : $", in shards {shards}")}. "
        + "The study's own command makes only those. If Slurm ran a shard, its output is there as shard-K.log.");

    public static CommandException Slurm(string problem) => new("ZVA613", problem);

    public static CommandException OutOfMemory() =>
        new("ZVA698", "There is not enough memory. Try a smaller model, fewer --threads, or the estimator 'zva'.");

    public static CommandException Internal(string detail) =>
        new("ZVA699", $"Zva itself has failed: {detail} Please report it with the model. Set ZVA_TRACE=1 to see where.");

    /// <summary>A question to put after a sentence, or nothing if no known word is close.</summary>
    public static string DidYouMean(string word, IEnumerable<string> known) =>
        Spelling.Nearest(word, known) is { } nearest ? $" Did you mean '{nearest}'?" : "";
}
