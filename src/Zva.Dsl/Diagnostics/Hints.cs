using Zva.Shared;

namespace Zva.Dsl.Diagnostics;

/// <summary>How to write what a word from elsewhere stands for. Each is null for a word that it does not know.</summary>
internal static class Hints
{
    private const string OnDemand = "Give a transition outcomes, as in 'event Start { rate 1 / month  with 1% set Pump.failed = 1 }'.";

    private const string Outage = "The mean length of an outage is 'unavailability' divided by 'frequency'. Measure those two.";

    public const string AfterOnly = "A distribution stands only after 'after', as in 'repair after fixed(1 day)'.";

    private static readonly Dictionary<string, string> Measures = new()
    {
        ["availability"] = "It is 1 - 'unavailability'. Measure that, which keeps the digits and is shown as nines too.",
        ["interval_availability"] = "It is 1 - 'interval_unavailability(T)'. Measure that, which keeps the digits.",
        ["reliability"] = "It is 1 - 'unreliability(T)', or 1 - 'unreliability' in a static model. Measure that, which keeps the digits.",
        ["durability"] = "It is 1 - 'unreliability(1 year)'. Measure that, which keeps the digits and is shown as nines too.",
        ["uptime"] = "The time up within T is T - 'downtime(T)'. Measure that.",
        ["mttr"] = Outage,
        ["mdt"] = Outage,
        ["mtbf"] = "The mean time between failures is 1 / 'frequency', and the mean time to the first is 'mttf'. Measure one of those.",
        ["mttdl"] = "Measure 'mttf', with the loss of data as 'down'.",
        ["pfd"] = "Measure 'unavailability', or 'interval_unavailability(T)' over a test interval.",
        ["pfh"] = "Measure 'frequency', which counts per hour in a model that uses units of time.",
    };

    public static IReadOnlyList<string> Laws { get; } = ["fixed", "exponential", "uniform", "weibull", "lognormal", "gamma", "hazard"];

    public static string Demand => $"A probability per demand belongs to the demand. {OnDemand}";

    /// <summary>A slip in the name of a related quantity is one too, unless a real measure is as near.</summary>
    public static string? ForMeasure(string word, IEnumerable<string> known) =>
        Measures.TryGetValue(word.ToLowerInvariant(), out string? hint) ? hint
        : Spelling.Nearest(word, known.Concat(Measures.Keys)) is { } near && Measures.TryGetValue(near, out hint) ? $"Is that '{near}'? {hint}"
        : null;

    /// <summary>For a measure of the long run that was given a time.</summary>
    public static string? ForForm(string measure) => measure switch
    {
        "unavailability" => "That is the long run. Up to a time it is 'interval_unavailability(T)', and at a time 'probability(down at T)'.",
        "average" => "That is the long run. The mean up to a time is 'accumulated(E within T)', divided by T.",
        "frequency" => "That is the long run. The chance of going down by a time is 'unreliability(T)'.",
        _ => null,
    };

    public static string? ForName(string word) => word switch
    {
        "t" or "time" or "now" or "age" =>
            "Nothing can read the clock. For wear write 'fail after weibull(…)', and for a phase let an 'event' "
            + "set a 'var' 'after fixed(…)'.",
        "demand" or "demands" => Demand,
        "pi" or "e" or "π" => $"Declare it, as in 'const {word} = {(word == "e" ? "exp(1)" : "3.141592653589793")}'.",
        _ => ForUnit(word),
    };

    public static string? ForFunction(string word) => word.ToLowerInvariant() switch
    {
        "pow" or "power" => "Write 'a^b'.",
        "ln" => "Write 'log', which is the natural logarithm.",
        "log10" or "log2" => $"Write 'log(x) / log({word.Substring(3)})'.",
        "log1p" => "Write 'log(1 + x)', which keeps its digits.",
        "expm1" => "Write 'exp(x) - 1', which keeps its digits.",
        "round" => "Write 'floor(x + 0.5)'.",
        "mod" => "Write 'a - b * floor(a / b)'.",
        "after" => "Write a distribution after it, as in 'repair after fixed(1 day)'.",
        var law when IsLaw(law) => AfterOnly,
        _ => null,
    };

    /// <summary>The distributions of an uncertain parameter.</summary>
    public static IReadOnlyList<string> Spreads { get; } = ["lognormal", "gamma", "uniform", "loguniform", "beta"];

    public static bool IsLaw(string word) => Laws.Contains(word) || ForLaw(word) is not null;

    public static string? ForLaw(string word) => word.ToLowerInvariant() switch
    {
        "erlang" => "Write 'gamma', with the number of phases for its 'shape'.",
        "deterministic" or "constant" or "const" or "dirac" => "Write 'fixed'.",
        "normal" or "gaussian" => "A time cannot be negative. Write 'gamma', with (mean / deviation)^2 for its 'shape'.",
        "bathtub" or "piecewise" => "Write 'hazard', as in 'hazard(5% / year until 1 year, 2% / year)'.",
        _ => null,
    };

    public static string? ForUnit(string word) => word switch
    {
        "s" or "h" or "d" or "yr" =>
            $"It is a unit only straight after a number or 'per', as in '2 {word}' or '2 per {word}'. Elsewhere write the unit in full.",
        "sec" or "secs" => "Write 'second' or 's'.",
        "mins" => "Write 'minute' or 'min'.",
        "hr" or "hrs" => "Write 'hour' or 'h'.",
        "y" or "yrs" => "Write 'year' or 'yr'.",
        "ms" => "Write '1e-3 s' for a millisecond.",
        "KB" => "Write 'kB' for 1,000 bytes, or 'KiB' for 1,024.",
        "kb" or "Kb" or "Mb" or "Gb" or "Tb" or "Pb" or "kbit" or "Mbit" or "Gbit" or "Tbit" or "kbps" or "Mbps" or "Gbps" =>
            "The sizes with a capital B are bytes. Write bits as in '10e9 bit', and their rate as in '10e9 bit per s'.",
        _ => null,
    };

    /// <summary>For a word of timing where a component's clause takes a value.</summary>
    public static string? ForTiming(string clause, string word) => (clause, word) switch
    {
        ("mttr", "after") => "Write 'repair after' and the distribution.",
        ("mttf" or "mtbf", "after") => "Write 'fail after' and the distribution.",
        ("fail" or "repair" or "mttr", "every") => ForClause(word, isOfTransition: false),
        _ => null,
    };

    public static string? ForClause(string word, bool isOfTransition) => (word.ToLowerInvariant(), isOfTransition) switch
    {
        ("mttf" or "mtbf" or "mttr", true) => "Write 'rate' and one over that time, as in 'rate 1 / 8 hours'.",
        ("probability" or "prob" or "chance" or "coverage" or "else", true) =>
            "Write outcomes, as in 'with 10% set lost = 1  otherwise set lost = 0'.",
        ("unavailability" or "probability" or "prob", false) =>
            "In a model without rates, write the chance that a unit is failed as 'unreliability P'.",
        ("pfd" or "coverage" or "with", false) => OnDemand,
        ("after", false) => "Write 'fail' or 'repair' before it.",
        ("every", false) => "A schedule is an event, as in 'event Test { every 1 year  set Valve.failed = 0 }'.",
        ("offset" or "at" or "start" or "starting", true) => "Write 'every 1 year from 6 months' for a schedule, or 'after fixed(1 day)'.",
        ("instant" or "instantly" or "immediate", true) => "Write 'immediately'.",
        ("afr", false) => "Write it as a rate, as in 'fail 2% per year'.",
        ("rate" or "lambda", false) => "Write 'fail' or 'repair' before a rate.",
        ("mttd" or "mdt" or "mut", false) => "Write 'mttr' for the whole time from a failure to its repair, and 'mttf' for the time up.",
        _ => null,
    };

    public static string? ForType(string word) => word.ToLowerInvariant() switch
    {
        "bool" or "boolean" or "flag" or "bit" => "Write '0..1' for a flag, and test it as in 'ok == 1'.",
        "int" or "integer" or "real" or "double" or "float" => "A variable is a whole number with bounds, as in 'var stock: 0..5'.",
        _ => null,
    };
}
