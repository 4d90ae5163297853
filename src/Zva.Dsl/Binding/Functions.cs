using Zva.Dsl.Expressions;

namespace Zva.Dsl.Binding;

/// <summary>The built-in functions.</summary>
internal static class Functions
{
    /// <summary>How each is written.</summary>
    public static IReadOnlyDictionary<string, string> Usages { get; } = new Dictionary<string, string>
    {
        ["min"] = "min(A, B, ...)",
        ["max"] = "max(A, B, ...)",
        ["abs"] = "abs(X)",
        ["floor"] = "floor(X)",
        ["ceil"] = "ceil(X)",
        ["exp"] = "exp(X)",
        ["log"] = "log(X)",
        ["sqrt"] = "sqrt(X)",
        ["atleast"] = "atleast(K, C1, C2, ...)",
        ["connected"] = "connected(a, b, ...)",
        ["any"] = "any(i in 1..8: CONDITION)",
        ["all"] = "all(i in 1..8: CONDITION)",
        ["count"] = "count(i in 1..8: CONDITION)",
        ["sum"] = "sum(i in 1..8: NUMBER)",
    };

    public static Function? Numeric(string name, int arguments) => (name, arguments) switch
    {
        ("min", >= 2) => Function.Min,
        ("max", >= 2) => Function.Max,
        ("abs", 1) => Function.Abs,
        ("floor", 1) => Function.Floor,
        ("ceil", 1) => Function.Ceil,
        ("exp", 1) => Function.Exp,
        ("log", 1) => Function.Log,
        ("sqrt", 1) => Function.Sqrt,
        _ => null,
    };

    public static LoopKind? Loop(string name) =>
        name switch { "any" => LoopKind.Any, "all" => LoopKind.All, "count" => LoopKind.Count, "sum" => LoopKind.Sum, _ => null };
}
