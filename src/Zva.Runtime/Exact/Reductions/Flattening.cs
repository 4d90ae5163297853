using Zva.CompilerServices;
using Zva.Engine;
using Zva.Instances;

namespace Zva.Exact.Reductions;

/// <summary>Writes a model out for one measure.</summary>
internal static class Flattening
{
    /// <summary>
    /// The model that asks for the target, the taboo and the rate, each of which is 0 if the measure has none. It is null for code from an
    /// earlier generator, and where a loop is too long.
    /// </summary>
    public static FlatModel? Of(Question question, bool findsClasses)
    {
        if (question.Table is not { } table)
        {
            return null;
        }

        var asked = Asked(question);
        return (findsClasses ? WithoutPriorities(table, asked) : null) ?? Instantiator.Reduced(table, asked, findsClasses);
    }

    public static Expression[] Asked(Question question) => Array.ConvertAll(
        [question.Quantity.Target.Number, question.Quantity.Taboo?.Number, question.Quantity.Rate?.Number],
        number => number is { } known ? question.Table!.Asked[known] : Trees.Zero);

    /// <summary>
    /// Which member a crew serves first makes no difference if whole families are pooled, since only their totals then matter.
    /// </summary>
    private static FlatModel? WithoutPriorities(ModelTable table, Expression[] asked)
    {
        if (table.Commands.FindAll(row => row.EvenRate is not null) is not [_, ..] served)
        {
            return null;
        }

        static CommandRow Even(CommandRow row) => row with { Trees = [row.Trees[0], row.EvenRate ?? row.Trees[1], .. row.Trees[2..]] };
        var even = table with { Commands = table.Commands.ConvertAll(Even) };
        if (Instantiator.Reduced(even, asked, findsClasses: true) is not { HasClasses: true } model)
        {
            return null;
        }

        var pooled = Pooling.Apply(model).Variables.ToLookup(variable => variable.Family);
        bool IsWhole(int family) => pooled[family].ToList() is [{ Class: null }];
        return served.TrueForAll(row => IsWhole((int)row.Trees[3].Value)) ? model : null;
    }
}
