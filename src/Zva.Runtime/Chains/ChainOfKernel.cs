using System.Runtime.CompilerServices;
using Zva.CompilerServices;

namespace Zva.Chains;

/// <summary>The chain of one kernel type.</summary>
[SkipLocalsInit]
internal sealed class Chain<TKernel> : Chain
    where TKernel : struct, IKernel
{
    /// <summary>Leaves room to add up the rates of a million commands.</summary>
    private const double GreatestRate = 1e300;

    private readonly (int Variable, int Step)[] steps;
    private readonly int[] unsure;

#pragma warning disable IDE0044 // A readonly field of a type parameter is copied before every call.
    private TKernel kernel;
#pragma warning restore IDE0044

    public Chain(TKernel kernel, Description description)
        : base(description)
    {
        this.kernel = kernel;
        steps = Array.ConvertAll(Commands, command => (command.Step == 0 ? 0 : command.Writes[0], command.Step));
        unsure = [.. Enumerable.Range(0, Commands.Length).Where(command => !Commands[command].SurelyChanges)];
        this.kernel.Derive(Initial);
    }

    public TKernel Kernel => kernel;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override double Rate(int command, int[] state)
    {
        double rate = kernel.Rate(command, state);
        if (rate == 0 || (steps[command].Step == 0 && !Commands[command].SurelyChanges && !Changes(command, state)))
        {
            return 0;
        }

        if (rate is not (> 0 and < GreatestRate))
        {
            ThrowBadRate(command, rate, state);
        }

        return rate;
    }

    public override double Rates(int[] state, Span<double> rates)
    {
        rates = rates[..steps.Length];
        kernel.Rates(state, rates);
        foreach (int command in unsure)
        {
            if (rates[command] != 0 && !Changes(command, state))
            {
                rates[command] = 0;
            }
        }

        double total = 0;
        for (int command = 0; command < rates.Length; command++)
        {
            if (rates[command] is not (>= 0 and < GreatestRate))
            {
                ThrowBadRate(command, rates[command], state);
            }

            total += rates[command];
        }

        return total;
    }

    public override double Order(int command, int[] state) => kernel.Order(command, state);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Update(int command, int[] state, Span<double> values)
    {
        var (variable, step) = steps[command];
        if (step != 0)
        {
            values[0] = state[variable] + step;
        }
        else
        {
            kernel.Update(command, state, values);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Fire(int command, int[] state)
    {
        var (variable, step) = steps[command];
        if (step != 0)
        {
            state[variable] += step;
        }
        else
        {
            Assign(command, state);
        }

        kernel.Derive(state);
    }

    public override void Derive(int[] state) => kernel.Derive(state);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override bool Holds(Condition condition, int[] state) => kernel.Holds(condition.Number, state);

    public override double Value(Formula formula, int[] state)
    {
        double value = kernel.Value(formula.Number, state);
        if (value is not (>= 0 and <= double.MaxValue))
        {
            ThrowBadValue(formula, value, state);
        }

        return value;
    }

    public override TResult Specialize<TResult>(IKernelUser<TResult> user) => user.Use(this);

    public override Chain StartingAt(ReadOnlySpan<int> state)
    {
        var variables = new Variable[Variables.Length];
        for (int i = 0; i < variables.Length; i++)
        {
            variables[i] = Variables[i] with { Initial = state[i] };
        }

        return new Chain<TKernel>(kernel, Description with { Variables = variables });
    }

    private void Assign(int command, int[] state)
    {
        int[] writes = Commands[command].Writes;
        Span<double> values = stackalloc double[MostWrites];
        kernel.Update(command, state, values);
        for (int i = 0; i < writes.Length; i++)
        {
            state[writes[i]] = (int)values[i];
        }
    }

    private bool Changes(int command, int[] state)
    {
        int[] writes = Commands[command].Writes;
        Span<double> values = stackalloc double[MostWrites];
        kernel.Update(command, state, values);
        bool changes = false;
        for (int i = 0; i < writes.Length; i++)
        {
            var variable = Variables[writes[i]];
            double value = values[i];
            if (!(value >= variable.Low && value <= variable.High && value == (int)value))
            {
                ThrowOutOfRange(command, writes[i], value, state);
            }

            changes |= value != state[writes[i]];
        }

        return changes;
    }
}
