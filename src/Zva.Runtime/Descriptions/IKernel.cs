using System.ComponentModel;

namespace Zva.CompilerServices;

/// <summary>
/// The code of one model. Generated code implements it on a struct, so that the JIT specialises every sampler for the model.
/// </summary>
/// <remarks>
/// A state is an array of slots: the variables in the order of <see cref="ModelBuilder.Variable"/>, then the derived slots in
/// the order of <see cref="ModelBuilder.Derived"/>. Commands are numbered in the order of <see cref="ModelBuilder.Command"/>.
/// A kernel checks nothing: the runtime reports bad rates and values out of range.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IKernel
{
    /// <summary>Fills the derived slots from the variables. Every other member may rely on them.</summary>
    void Derive(int[] slots);

    /// <summary>The rate of a command, or 0 where its guard is false.</summary>
    double Rate(int command, int[] slots);

    /// <summary>Writes <see cref="Rate"/> of every command.</summary>
    void Rates(int[] slots, Span<double> rates);

    /// <summary>The order b of an enabled command's rate a·ε^b. It is 0 without a rarity parameter.</summary>
    double Order(int command, int[] slots);

    /// <summary>The new value of each variable that a command writes. It is not called for a command that has a step.</summary>
    void Update(int command, int[] slots, Span<double> values);

    /// <summary>Whether the <see cref="Condition"/> with this number holds.</summary>
    bool Holds(int condition, int[] slots);

    /// <summary>The value of the <see cref="Formula"/> with this number.</summary>
    double Value(int formula, int[] slots);
}
