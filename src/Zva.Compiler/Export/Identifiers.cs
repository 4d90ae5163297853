using System.Globalization;
using Zva.Dsl.Expressions;

namespace Zva.Compiler.Export;

/// <summary>Makes the user's names into distinct ASCII identifiers that both formats accept.</summary>
internal sealed class Identifiers
{
    // PRISM's keywords, the names of its functions, and its built-in label.
    private static readonly string[] Reserved =
        ("A array bool clock const ctmc C double dtmc E endinit endinvariant endmodule endobservables "
        + "endrewards endsystem false formula filter func F global G init invariant I int label maxmax maxmin max mdp minmax minmin min module "
        + "X nondeterministic observable observables of Pmaxmax Pmaxmin Pmax Pminmax Pminmin Pmin P pomdp popta probabilistic prob pta rate "
        + "rewards Rmaxmax Rmaxmin Rmax Rminmax Rminmin Rmin R S stochastic system true U W floor ceil round pow mod log deadlock").Split(' ');

    private readonly NameTable names = new(Reserved);

    /// <summary>A text with each character outside printable ASCII, and each that a string would need to escape, as in <c>u03B5</c>.</summary>
    public static string Ascii(string text) => string.Concat(text.Select(c =>
        c is >= ' ' and <= '~' and not ('"' or '\\') ? c.ToString() : "u" + ((int)c).ToString("X4", CultureInfo.InvariantCulture)));

    /// <summary>An identifier for a display name: <c>Disk_3_failed</c> for <c>Disk(3).failed</c>.</summary>
    public string For(string name)
    {
        string spaced = string.Concat(Ascii(name).Replace("(-", "(m").Select(c => char.IsLetterOrDigit(c) || c == '_' ? c : ' '));
        string joined = string.Join("_", spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return names.Fresh(char.IsDigit(joined[0]) ? "n" + joined : Reserved.Contains(joined) ? joined + "_" : joined);
    }
}
