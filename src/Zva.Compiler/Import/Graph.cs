namespace Zva.Compiler.Import;

/// <summary>Orders the parts of a tree, which may be too deep for recursion.</summary>
internal static class Graph
{
    /// <summary>All the nodes, each after its inputs.</summary>
    /// <param name="all">The nodes.</param>
    /// <param name="inputs">What a node depends on.</param>
    /// <param name="refuse">The exception for the first cycle that is met.</param>
    public static List<T> BottomUp<T>(List<T> all, Func<T, List<T>> inputs, Func<List<T>, Exception> refuse)
        where T : class
    {
        var (order, isDone, path) = (new List<T>(), new Dictionary<T, bool>(), new Stack<(T Node, int Next)>());
        foreach (var start in all.Where(each => isDone.TryAdd(each, false)))
        {
            for (path.Push((start, 0)); path.TryPop(out var top);)
            {
                if (inputs(top.Node).ElementAtOrDefault(top.Next) is not { } input)
                {
                    isDone[top.Node] = true;
                    order.Add(top.Node);
                    continue;
                }

                path.Push((top.Node, top.Next + 1));
                if (isDone.TryAdd(input, false))
                {
                    path.Push((input, 0));
                }
                else if (!isDone[input])
                {
                    throw refuse([.. path.Reverse().Select(step => step.Node).SkipWhile(node => node != input)]);
                }
            }
        }

        return order;
    }
}
