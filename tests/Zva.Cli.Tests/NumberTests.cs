using Zva.Cli.Output;

namespace Zva.Cli.Tests;

public class NumberTests
{
    [Theory]
    [InlineData(1.727083e-11, 1.2e-13, "1.727e-11")]
    [InlineData(1.727083e-11, 9e-12, "1.73e-11")]
    [InlineData(51627.51, 480, "51630")]
    [InlineData(0.0025998, 0.00002, "0.002600")]
    [InlineData(9.9996e-5, 2e-6, "1.00e-4")]
    [InlineData(4.2573356e7, 0, "4.257336e7")]
    [InlineData(1.234e-300, 1e-302, "1.234e-300")]
    [InlineData(0.123, double.NaN, "0.12")]
    [InlineData(0, 3e-4, "0")]
    [InlineData(double.PositiveInfinity, 0, "infinite")]
    [InlineData(double.NaN, 0, "-")]
    public void A_value_has_the_digits_that_its_interval_supports(double value, double halfWidth, string expected) =>
        Assert.Equal(expected, Numbers.Significant(value, Numbers.SupportedDigits(value, value - halfWidth, value + halfWidth)));

    [Theory]
    [InlineData(1e-5, "5.0")]
    [InlineData(1.01e-5, "4.9")]
    [InlineData(0.5, "")]
    [InlineData(0, "")]
    public void Nines_are_never_overstated(double probability, string expected) => Assert.Equal(expected, Numbers.Nines(probability));

    [Theory]
    [InlineData(0.0049, "0.49%")]
    [InlineData(0.9964, "99.6%")]
    [InlineData(0.99996, "99.996%")]
    [InlineData(1 - 1e-15, "100%")]
    public void A_percentage_is_not_rounded_to_certainty(double share, string expected) => Assert.Equal(expected, Numbers.Percent(share));

    [Theory]
    [InlineData(1e9, "years")]
    [InlineData(100, "days")]
    [InlineData(5, "hours")]
    [InlineData(0.5, "minutes")]
    [InlineData(1e-6, "seconds")]
    public void A_time_has_a_fitting_unit(double hours, string unit) => Assert.Equal(unit, Numbers.TimeUnit(hours).Name);
}
