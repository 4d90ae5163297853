using Zva.Dsl.Text;

namespace Zva.Dsl.Diagnostics;

internal static partial class Problems
{
    public static Problem UnknownName(string name, IEnumerable<string> known, string? hint = null) => new(101,
        $"{Quote(name)} is not declared. "
        + (hint ?? Suggest(name, known) ?? "Declare it with 'param', 'const', 'let', 'var' or 'component'."));

    public static Problem DeclaredTwice(string name, int line) =>
        new(102, $"{Quote(name)} is already declared on line {Numeral.Of(line)}. Rename or remove one of the two.");

    public static Problem Cycle(IReadOnlyList<string> names) => new(103,
        $"{Quote(names[0])} is defined in terms of itself: {string.Join(" -> ", names.Count > 20 ? [.. names.Take(19), "..."] : names)} "
        + $"-> {names[0]}. Break the cycle.");

    public static Problem ComponentAsValue(string text) =>
        new(104, $"{Quote(text)} is a component, not a value. Write {List([text + ".up", text + ".failed"])}.");

    public static Problem UnknownMember(string member) =>
        new(105, $"A component has no {Quote("." + member)}. {Suggest("." + member, [".up", ".failed"]) ?? "Use '.up' or '.failed'."}");

    public static Problem NoMembers(string name, string member) =>
        new(105, $"{Quote(name)} is not a component, so it has no {Quote("." + member)}. Write the name alone.");

    public static Problem NeedsIndex(string name, IReadOnlyList<(int From, int To)> ranges) => new(106,
        $"{Quote(name)} is a family, and needs {(ranges.Count == 1 ? "one index" : $"{Numeral.Of(ranges.Count)} indices")}. "
        + $"Write {Quote($"{name}({string.Join(", ", ranges.Select(range => Numeral.Of(range.From)))})")}, "
        + $"or loop over {string.Join(" and ", ranges.Select(Range))} with 'any', 'all', 'count' or 'sum'.");

    public static Problem TakesNoIndex(string name) =>
        new(106, $"{Quote(name)} is not a family or a function. Remove the parentheses, or write '*' before them to multiply.");

    public static Problem UnknownFunction(string name, IEnumerable<string> families, IReadOnlyCollection<string> functions) => new(107,
        $"There is no function or family {Quote(name)}. "
        + (Hints.ForFunction(name) ?? Suggest(name, families.Concat(functions)) ?? $"Use {List(functions)}."));

    public static Problem WrongArguments(string function, string usage) =>
        new(108, $"'{function}' cannot be used this way. Write '{usage}'.");

    public static Problem UnknownCrew(string name, IEnumerable<string> known) =>
        new(109, $"There is no crew {Quote(name)}. {Suggest(name, known) ?? $"Declare it, as in {Quote($"crew {name}[1] priority")}."}");

    public static Problem UnknownNode(string name, IEnumerable<string> known) =>
        new(110, $"No link ends at {Quote(name)}. {Suggest(name, known) ?? "Name a node that a 'link' declaration uses."}");

    public static Problem NoPredicate() =>
        new(111, "The model never says when the system is down. Add a line such as 'down when Disk.failed >= 2'.");

    public static Problem NotAValue(string name, string kind) =>
        new(112, $"{Quote(name)} is {kind}, which has no value. Use a parameter, a constant, a 'let', a variable or a component.");

    public static Problem NeedsCondition(string text) =>
        new(201, $"{Quote(text)} is a number, but a condition is needed here. Compare it, as in {Quote(text + " > 0")}.");

    public static Problem NeedsNumber(string text) =>
        new(202, $"{Quote(text)} is a condition, but a number is needed here. Write 'if ... then 1 else 0' to count it.");

    public static Problem NeedsWhole(string what, string text, string? parameter) => new(203,
        $"{what} must be a whole number, which {Quote(text)} need not be. "
        + (parameter is null ? "Round it with 'floor' or 'ceil'." : $"Declare {Quote($"param {parameter}: int")}, or use 'floor' or 'ceil'."));

    public static Problem NotWhole(string what, string text) =>
        new(203, $"{what} must be a whole number, which {Quote(text)} is not. Round it with 'floor' or 'ceil'.");

    public static Problem NotConstant(string what, string text) =>
        new(204, $"{what} is fixed at compile time, so it cannot use {Quote(text)}. Use only numbers and 'const' declarations.");

    public static Problem ReadsState(string what, string text) =>
        new(205, $"{what} cannot depend on the state, as {Quote(text)} does. Use only numbers, constants and parameters.");

    public static Problem IndexNotFixed(string text) => new(206,
        $"An index can use only numbers, constants and other indices, not {Quote(text)}. "
        + "Select the member with a loop, as in 'sum(i in 1..3: if i == k then G(i).up else 0)'.");

    public static Problem IndexOutOfRange(string member, string? which, (int From, int To) index, string where) => new(207,
        $"There is no {member}{where}: its index{(which is null ? "" : " " + Quote(which))} runs over {Range(index)}. "
        + (where.Length == 0 ? "Use an index in that range." : "Narrow the range, or guard it with a condition on the index."));

    public static Problem NotFinite(string text, string where = "") =>
        new(208, $"{Quote(text)} is not a finite number{where}. Look for a division by 0, an overflow, or a function outside its domain.");

    public static Problem EmptyFamily((int From, int To) index) =>
        new(209, $"The range {Range(index)} is empty, so the family has no member. Write the lower bound first.");

    public static Problem UnknownType(string type) => new(210, $"There is no type {Quote(type)}. " + (type is "bool" or "boolean"
        ? "A 'const' or a 'let' may be a condition without one. For a switch, write 'param spare: int = 1', and test it as in 'spare == 1'."
        : "Write ': int' for a whole number, and nothing for a real one."));

    public static Problem IndexOfOwnFamily(string text) =>
        new(204, $"The ranges of a family are fixed, so this one cannot use {Quote(text)}. Leave members out with 'when' or a count of 0.");

    public static Problem RarityIsReal() => new(210, "The rarity parameter is a real number. Remove ': int'.");

    private static string Range((int From, int To) index) => $"{Numeral.Of(index.From)}..{Numeral.Of(index.To)}";
}
