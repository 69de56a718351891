using System.Globalization;

namespace Twopar.Cli.Tests;

public class UsageTests
{
    [Theory]
    [InlineData("-1+50i", -1, 50)]
    [InlineData("-0.001", -0.001, 0)]
    [InlineData("1000i", 0, 1000)]
    [InlineData("i", 0, 1)]
    [InlineData("-i", 0, -1)]
    [InlineData("2j", 0, 2)]
    [InlineData("1e3-2e-1i", 1000, -0.2)]
    [InlineData("(1.5+2j)", 1.5, 2)]
    [InlineData(" −3 + .5i", -3, 0.5)]
    public void Complex_numbers_are_read_whatever_the_locale(string text, double real, double imaginary)
    {
        var (before, commas) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = commas;
        try
        {
            Assert.Equal(new Complex(real, imaginary), NumberArgument.ParseComplex(text));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("1,5")]
    [InlineData("(1,5)")]
    [InlineData("1-250")]
    [InlineData("1.5-103i+2")]
    [InlineData("NaN")]
    [InlineData("1e999")]
    [InlineData("1+infi")]
    [InlineData("pi")]
    public void What_is_no_finite_number_is_not_guessed_at(string text) => Assert.Null(NumberArgument.ParseComplex(text));

    [Theory]
    [InlineData("slove", "no command \"slove\". The commands are solve, ")]
    [InlineData("--verbose", "no option --verbose")]
    [InlineData("inspect --jsno", "inspect has no option --jsno")]
    [InlineData("solve --example beam --near 1 -n 8", "solve has no option -n")]
    [InlineData("solve folder --near 1 --equation K - lambda*M", "Put quotes around")]
    [InlineData("example beam --out beam.csv", "Name a folder")]
    [InlineData("solve --near 1", "--example")]
    [InlineData("solve --example beam", "--near 100i")]
    [InlineData("solve --example drum --near 1", "helmholtz, random")]
    [InlineData("solve folder --example beam --near 1", "Both")]
    [InlineData("solve no-such-folder --near 1", "no-such-folder")]
    [InlineData("solve --example beam --naer 1", "--naer")]
    [InlineData("solve --example beam --near", "--near")]
    [InlineData("solve --example beam --near 1 --near 2", "--near")]
    [InlineData("solve --example beam --near 1,5", "0.15+0.1i")]
    [InlineData("solve --example beam --near 1 --all", "--near and --all")]
    [InlineData("solve --example beam --all --count 2", "--count and --all")]
    [InlineData("solve --example beam --near 1 --count 2 --radius 3", "--count and --radius")]
    [InlineData("solve --example beam --near 1 --count 0", "--count")]
    [InlineData("solve --example beam --near 1 --count 2.5", "--count")]
    [InlineData("solve --example beam --near 1 --radius -1", "--radius")]
    [InlineData("solve --example beam --near 1 --radius 2i", "--radius")]
    [InlineData("solve --example beam --near 1 --backend 1", "managed")]
    [InlineData("solve --example beam --near 1 --m 3", "--m means nothing")]
    [InlineData("solve --example beam --near 1 --n 10", "multiple of 4")]
    [InlineData("solve --example mathieu --near 1 --seed 3", "--seed means nothing")]
    [InlineData("solve --example mathieu --near 1 --all-sheets", "--all-sheets")]
    [InlineData("solve --example mathieu --near 1 --set c=1", "--equation")]
    [InlineData("solve --example random --near 1 --n 2e6", "limit")]
    [InlineData("solve folder --near 1 --n 5", "--n belongs")]
    [InlineData("solve --example helmholtz --n 1e5 --all", "--near")]
    [InlineData("solve --example string --near 1 --equation K-lambda*c*M --set c", "c=2.5")]
    [InlineData("solve --example string --near 1 --equation K-lambda*c*M --set c=1 --set c=2", "twice")]
    [InlineData("solve --example string --near 1 --equation K-lambda*c*M", "--set NAME=Z")]
    [InlineData("solve --example string --box 1+i", "two corners")]
    [InlineData("solve --example string --interval 0:2i", "two real numbers")]
    [InlineData("solve --example string --box 1:1", "must differ")]
    [InlineData("solve --example string --modes 2 --near 1", "--modes")]
    [InlineData("solve --example string --rightmost 2 --near 1", "--rightmost")]
    [InlineData("solve --example string --box 0:1+i --method newton", "--box")]
    [InlineData("example beam", "--out")]
    [InlineData("example beam --out beam.mat --format npz", "--format")]
    public void What_makes_no_sense_is_refused_with_its_cause(string line, string cause) => Outcome.Of(line).Refused(cause);

    [Fact]
    public void Without_arguments_the_commands_are_listed() =>
        Assert.Contains("solve", Outcome.Of("").Succeeded().Out, StringComparison.Ordinal);

    [Fact]
    public void Cancellation_exits_130_and_leaves_no_file()
    {
        using var scratch = new Scratch();
        var outcome = Outcome.Of(Cancelled, "solve --example beam --near 1 --out", scratch["a.json"]);
        Assert.Equal((130, ""), (outcome.Exit, outcome.Out));
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));

        static Terminal Cancelled(Terminal terminal) => terminal with { Cancellation = new(canceled: true) };
    }

    [Fact]
    public void A_full_disk_is_a_message()
    {
        using var full = new FullDisk();
        Outcome.Of(terminal => terminal with { Out = full }, "solve --example string --n 5 --all").Refused("No space left");
    }

    [Fact]
    public void Control_characters_in_arguments_do_not_reach_the_terminal() =>
        Assert.DoesNotContain('\e', Outcome.Of("solve --all", "\e[2Jfolder").Error);

    private sealed class FullDisk : StringWriter
    {
        public override void Flush() => throw new IOException("No space left on device");
    }
}
