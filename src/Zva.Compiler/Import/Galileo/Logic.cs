using System.Globalization;

namespace Zva.Compiler.Import.Galileo;

/// <summary>Makes conditions, with constants folded and no part repeated.</summary>
internal static class Logic
{
    public static Term True { get; } = new("true", IsCondition: true) { Opposite = "false" };

    public static Term False { get; } = !True;

    public static string Number(double value) =>
        value.ToString("R", CultureInfo.InvariantCulture).Replace("E-0", "e-", StringComparison.Ordinal);

    public static Term Compare(string variable, string relation, double value) => Term.Compare(new(variable), relation, new(Number(value)));

    public static Term Is(string variable, int value) =>
        Compare(variable, "==", value) with { Opposite = $"{variable} != {Number(value)}" };

    public static Term All(params IEnumerable<Term> parts) => Join(Term.All, Binding.And, True, parts);

    public static Term Any(params IEnumerable<Term> parts) => Join(Term.Any, Binding.Or, False, parts);

    public static Term AtLeast(int count, List<Term> parts)
    {
        count -= parts.RemoveAll(part => part == True);
        parts.RemoveAll(part => part == False);
        return count <= 0 ? True : count > parts.Count ? False : count == 1 ? Any(parts) : count == parts.Count ? All(parts)
            : Term.Call("atleast", [count, .. parts]);
    }

    /// <summary>A part with the same connective needs no parentheses.</summary>
    private static Term Join(Func<Term[], Term> join, Binding binding, Term neutral, IEnumerable<Term> all) =>
        all.Where(part => part != neutral).Distinct().ToList() switch
        {
            [] => neutral,
            [var only] => only,
            var parts when parts.Contains(!neutral) => !neutral,
            var parts => join([.. parts.Select(part => part.Binding == binding ? new(part.Text) : part)]),
        };
}
