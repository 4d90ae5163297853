using System.Globalization;
using Zva.Dsl.Syntax;
using Zva.Dsl.Text;

namespace Zva.Compiler.Import;

/// <summary>Hands out distinct names that the language accepts, and keeps a tree's own wherever it can.</summary>
internal sealed class Names
{
    /// <summary>The words that a declaration would hide, or that would make an expression hard to read.</summary>
    private static readonly HashSet<string> Reserved =
        [.. "if then else not and or per after true false down initial".Split(' '), .. Unit.Names];

    private readonly HashSet<string> taken = [], kept = [];
    private readonly Dictionary<string, int> numbers = [];

    /// <summary>The nearest name that the language accepts: <c>pump_1</c> for <c>pump-1</c>, and <c>_2A</c> for <c>2A</c>.</summary>
    public static string Plain(string name)
    {
        string plain = string.Concat(name.Take(Limits.NameLength - 10)
            .Select(c => (char.IsLetter(c) && c is not ('ⁿ' or 'ⁱ')) || char.IsAsciiDigit(c) ? c : '_'));
        return plain.Length == 0 || char.IsAsciiDigit(plain[0]) ? $"_{plain}" : Reserved.Contains(plain) ? $"{plain}_" : plain;
    }

    /// <summary>Sets the tree's own names aside, before any is handed out, so that no name that is made up takes one.</summary>
    public void Keep(IEnumerable<string> names) => kept.UnionWith(names.Where(name => Plain(name) == name && taken.Add(name)));

    /// <summary>A name for something of the tree: its own if that was kept and is still free, and otherwise a fresh one.</summary>
    public string Own(string name) => kept.Remove(name) ? name : Fresh(name);

    /// <summary>A name like the wanted one, which nothing else has or will have.</summary>
    public string Fresh(string wanted)
    {
        string stem = Plain(wanted), name = stem;
        while (!taken.Add(name))
        {
            name = string.Create(CultureInfo.InvariantCulture, $"{stem}_{numbers[stem] = numbers.GetValueOrDefault(stem, 1) + 1}");
        }

        return name;
    }
}
