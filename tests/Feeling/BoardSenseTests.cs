using ProstheticController.Tests.Devices.Board;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Feeling;

/// <summary>The real program, with its chips and pins on an emulated board.</summary>
public sealed class BoardSenseTests : IDisposable
{
    private const string Holding = """ "output": "virtual?object=ball" """;

    private readonly EmulatedBoard _board = new();

    public BoardSenseTests() => _board.Files.Write("dev/i2c-1", "");

    public void Dispose() => _board.Dispose();

    [Fact]
    public void Doctor_reads_an_INA219_with_its_sign_and_a_MAX17040_and_names_a_chip_that_is_missing()
    {
        Chip(0x41, (2, 0xF0), (3, 0x60));
        Chip(0x36, (8, 0x32), (9, 0x80));
        Outcome doctor = _board.Run(
            "doctor",
            """{"ina219": {"hand": {}}, "power": {"max17040": {}}, "buzzer": {"drv2605l": {}}}"""
        );
        Assert.Contains("the hand draws -0.40 A", doctor.Output);
        Assert.Contains("battery is at 50 %", doctor.Output);
        Assert.Matches("PROBLEM buzzer .*DRV2605L at 0x5a .*does not answer", doctor.Output);
    }

    [Fact]
    public void A_current_on_an_INA219_is_contact()
    {
        Chip(0x41, (2, 0x0F), (3, 0xA0));
        using Child run = _board.Play("""{"ina219": {"hand": {}}}""", ("rest", 2));
        run.WaitFor("grasp   on an object");
        Assert.Equal([0x39, 0xEF], Registers(0x41)[..2]);
    }

    [Fact]
    public void A_DRV2605L_clicks_at_contact_from_its_library_and_safe_off_puts_it_on_standby()
    {
        const string Config =
            $$$"""{ {{{Holding}}}, "buzzer": {"drv2605l": {}}, "tuning": {"buzz": {"hold": false}} }""";
        Chip(0x5A, (1, 0x40));
        using (Child run = _board.Play(Config, ("rest", 2), ("hand_close", 2)))
        {
            Eventually.Holds(() => Registers(0x5A)[0x0C] == 1, () => run.Output);
        }

        Assert.Equal([0, 0, 1, 1, 0], Registers(0x5A)[1..6]);
        _board.Run("safe-off", Config).Succeeded();
        Assert.Equal(0x40, Registers(0x5A)[1]);
    }

    [Fact]
    public void A_motor_on_a_pin_buzzes_at_contact_and_safe_off_stops_one_that_a_crash_left_running()
    {
        const string Config = $$$"""{ {{{Holding}}}, "buzzer": {"pin": 16}, "tuning": {"buzz": {"hold": false}} }""";
        using (Child run = _board.Play(Config, ("rest", 2), ("hand_close", 2)))
        {
            Eventually.Holds(
                () => _board.Log().Where(write => write.Name == "gpio/16").ToArray() is [.., (_, _, 1), (_, _, 0)],
                () => run.Output
            );
        }

        _board.Drive(16, "1");
        Eventually.Holds(() => _board.Run("safe-off", Config).ExitCode == 0);
        Assert.Equal("0", _board.Level(16));
    }

    private void Chip(int address, params (int At, byte Value)[] values)
    {
        byte[] registers = new byte[256];
        Array.ForEach(values, each => registers[each.At] = each.Value);
        Directory.CreateDirectory(_board.Files["chips"]);
        File.WriteAllBytes(_board.Files[$"chips/{address:x2}"], registers);
    }

    private byte[] Registers(int address) => File.ReadAllBytes(_board.Files[$"chips/{address:x2}"]);
}
