using System.Globalization;
using System.Text;

namespace Zva.Generators.Writing;

/// <summary>Turns a model's names into C# identifiers.</summary>
internal static class Identifiers
{
    private const int Longest = 100;
    private const string GreekLetters = "αβγδεζηθικλμνξοπρστυφχψω";
    private const string VariantLetters = "ϵϑϰµϖϱςϕ";
    private const string VariantOf = "εθκμπρσφ";

    private static readonly string[] GreekNames =
    [
        "Alpha", "Beta", "Gamma", "Delta", "Epsilon", "Zeta", "Eta", "Theta", "Iota", "Kappa", "Lambda", "Mu",
        "Nu", "Xi", "Omicron", "Pi", "Rho", "Sigma", "Tau", "Upsilon", "Phi", "Chi", "Psi", "Omega",
    ];

    // With the contextual keywords that can start an expression or a declaration.
    private static readonly HashSet<string> Keywords = [.. ("abstract as base bool break byte case catch char checked class const continue "
        + "decimal default delegate do double else enum event explicit extern false finally fixed float for foreach goto if implicit in "
        + "int interface internal is lock long namespace new null object operator out override params private protected public readonly "
        + "ref return sbyte sealed short sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked "
        + "unsafe ushort using virtual void volatile while and async await field from global not or scoped var when with yield").Split(' ')];

    public static bool IsKeyword(string name) => Keywords.Contains(name);

    /// <summary>The name of a member: <c>repair_time</c> gives RepairTime, <c>ε</c> Epsilon and <c>λ_disk</c> LambdaDisk.</summary>
    public static string Pascal(string name)
    {
        var result = new StringBuilder();
        bool startsWord = true;
        for (int i = 0; i < name.Length; i++)
        {
            // A run of more than two Greek letters is a Greek word, not a symbol.
            bool isSymbol = GreekName(name[i]) is not null && name.Count(c => c is >= 'Ͱ' and <= 'Ͽ') <= 2;
            if (name[i] != '_')
            {
                result.Append(isSymbol ? GreekName(name[i]) : (startsWord ? char.ToUpperInvariant(name[i]) : name[i]).ToString());
            }

            startsWord = isSymbol || name[i] == '_';
        }

        return Valid(result.ToString());
    }

    /// <summary>The name of a local. It starts with a small ASCII letter, as no <see cref="Pascal"/> name does.</summary>
    public static string Camel(string name)
    {
        string pascal = Pascal(name);
        return pascal[0] is >= 'A' and <= 'Z' ? char.ToLowerInvariant(pascal[0]) + pascal.Substring(1) : "i" + pascal;
    }

    /// <summary>The name as it is, as far as C# allows: without the characters that it refuses or ignores, and not too long.</summary>
    public static string Valid(string name)
    {
        string kept = new([.. name.Select(c => c is >= '₀' and <= '₉' ? (char)(c - '₀' + '0') : c).Where(IsPart).Take(Longest)]);
        return kept.Length > 0 && (char.IsLetter(kept[0]) || kept[0] == '_') ? kept : "X" + kept;
    }

    /// <summary>Marks a name that C# reserves, or may come to reserve, as an identifier.</summary>
    public static string Escaped(string name) => name.All(c => c is (>= 'a' and <= 'z') or '_') ? "@" + name : name;

    private static bool IsPart(char c) => char.IsLetterOrDigit(c) || c == '_'
        || char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private static string? GreekName(char c)
    {
        char letter = VariantLetters.IndexOf(c) is >= 0 and int variant ? VariantOf[variant] : char.ToLowerInvariant(c);
        return GreekLetters.IndexOf(letter) is >= 0 and int position ? GreekNames[position] : null;
    }
}
