namespace Zva.Shared;

/// <summary>The kinds of measure that decide which methods apply.</summary>
[Flags]
internal enum Reach
{
    Untimed = 1,
    Timed = 2,

    /// <summary>Static, in a model without links.</summary>
    Static = 4,

    /// <summary>Static, in a model with links.</summary>
    Network = 8,

    /// <summary>With a horizon, but neither a first passage nor a time down: a state at a time, a race, or a weighted total.</summary>
    Transient = 16,

    /// <summary>Any measure of a model with a time that is not exponential.</summary>
    Clocks = 32,

    Dynamic = Untimed | Timed,
    All = Dynamic | Static | Network | Transient | Clocks,
}

/// <summary>A method, the measures that it serves, and its options.</summary>
internal sealed record MethodRule(string Name, Reach Reach, string[] Options);

/// <summary>The methods, their options, and the measures that each serves, in the language's spelling.</summary>
/// <remarks>The compiler and the runtime know nothing of each other, so each compiles this file.</remarks>
internal static class MethodRules
{
    private static readonly string[] Sampling = ["runs", "precision", "confidence", "time", "seed"];

    public static IReadOnlyList<MethodRule> All { get; } =
    [
        new("auto", Reach.All, Sampling),
        new("exact", Reach.All, ["states", "time"]),
        new("crude", Reach.All, Sampling),
        new("sfb", Reach.Dynamic, ["bias", "forcing", "control", .. Sampling]),
        new("bfb", Reach.Dynamic, ["bias", "forcing", "control", .. Sampling]),
        new("sblr", Reach.Untimed, Sampling),
        new("scaled", Reach.Timed | Reach.Transient, ["factor", "weights", .. Sampling]),
        new("zva", Reach.All, ["guess", "correction", "control", .. Sampling]),
        new("geometric", Reach.Network, Sampling),
    ];

    /// <summary>The words of an option, or null if it takes a number.</summary>
    public static string[]? Choices(string option) => option switch
    {
        "guess" => ["projected", "best_path", "single_type", "dominant", "order", "first_visit"],
        "correction" => ["none", "v1", "v2", "v3", "v4", "fitted"],
        "control" => ["none", "plus", "plusplus"],
        "forcing" => ["first", "always", "none"],
        "weights" => ["stepwise", "path"],
        _ => null,
    };

    /// <summary>The measures that an option serves. A guess that is an expression has its text for a value.</summary>
    public static Reach ReachOf(string option, string value) => (option, value) switch
    {
        ("guess", "projected") or (not "guess", "none") => Reach.All,
        ("weights", _) => Reach.Timed | Reach.Transient,
        ("forcing", _) or ("guess", "first_visit") => Reach.Timed,
        ("guess" or "correction" or "control", _) => Reach.Untimed,
        _ => Reach.All,
    };

    /// <summary>The methods that serve a kind of measure.</summary>
    public static List<string> Serving(Reach needed) =>
        [.. All.Where(method => (method.Reach & needed) != 0).Select(method => method.Name)];
}
