using Zva.Chains;
using Zva.CompilerServices;

namespace Zva.Instances;

/// <summary>Fires the instant transitions that are enabled at the start.</summary>
internal static class Starts
{
    /// <summary>The table with the states that they lead to, or the same one if they lead nowhere.</summary>
    public static ModelTable Settle(ModelTable table)
    {
        if (!table.HasInstants || !MayMove(table))
        {
            return table;
        }

        var flat = Instantiator.Whole(table);
        var chain = new Chain<TreeKernel>(new(flat), flat.Describe(null));
        var starts = new Cascades(chain).FromStart();
        return starts is [var only] && chain.IsInitial(only.State) ? table
            : !table.ReadsInitial ? table with { Starts = starts }
            : throw Errors.CannotServe(
                "Instant transitions leave the declared start at once, so 'initial' would never hold.", "Declare the start that they lead to.");
    }

    /// <summary>Tests their guards without writing the model out, which may be too large for that.</summary>
    private static bool MayMove(ModelTable table)
    {
        int[] start = new int[table.VariableCount];
        var evaluator = TreeEvaluator.In(start);
        IEnumerable<int> Each(Members members) => Enumerable.Range(members.From, members.Count).Select(member =>
        {
            evaluator.Set(members.Index < 0 ? table.IndexCount : members.Index, member);
            return member - members.From;
        });
        foreach (var row in table.Variables)
        {
            foreach (int offset in Each(row.Members))
            {
                start[row.FirstSlot + offset] = (int)evaluator.Of(row.Start);
            }
        }

        return table.Commands.Exists(row => row.IsInstant && Each(row.Members).Any(_ => evaluator.Of(row.Trees[0]) != 0));
    }
}
