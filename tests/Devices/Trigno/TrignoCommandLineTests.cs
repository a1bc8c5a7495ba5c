using System.Text.RegularExpressions;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Simulation.Emulators.Trigno;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Trigno;

public class TrignoCommandLineTests
{
    [Fact]
    public void The_command_that_emulate_prints_moves_the_hand()
    {
        using var emulate = new Child([Child.Executable, "emulate", "trigno"]);
        emulate.WaitFor("prosthetic run --source trigno://127.0.0.1:");
        using var run = new Child([Child.Executable, .. emulate.Output.Trim().Split(' ')[1..]]);
        Eventually.Holds(() => Regex.IsMatch(run.Output, @"hand (0\.[6-9]|1\.)"), () => run.Output);
    }

    [Fact]
    public void Run_and_doctor_name_both_layouts_when_the_profile_is_for_another()
    {
        using var server = new TrignoEmulator(new(new EmulatedEmg(new(10, 2000))));
        const string Cause = "has 10 channels at 1925.926 Hz, but the profile is for 8 channels at 1000 Hz";
        Child.Prosthetic("run", "--source", server.Source).RefusedWith(Cause);
        Assert.Matches($"PROBLEM trigno .*{Cause}", Child.Prosthetic("doctor", "--source", server.Source).Output);
    }

    [Fact]
    public void Doctor_measures_the_rate_and_names_a_silent_sensor()
    {
        using var server = new TrignoEmulator(new(new EmulatedEmg(Wearers.Layout, [1, 1, 0, 1, 1, 1, 1, 1])));
        Outcome doctor = Child.Prosthetic("doctor", "--source", server.Source);
        Assert.Equal(1, doctor.ExitCode);
        Assert.All(["Version 3.6.0", "1,2,3,4,5,6,7,8: 8 channels at 1000 Hz", "Hz measured"], text =>
            Assert.Contains(text, doctor.Output)
        );
        Assert.Matches("PROBLEM trigno .*only zeros come from sensor 3; check", doctor.Output);
        Assert.Equal(new UtilitySettings(), server.Settings);
    }

    [Fact]
    public void Doctor_says_what_to_check_when_the_server_hangs_up()
    {
        using var server = new TrignoEmulator(new(new EmulatedEmg(Wearers.Layout)))
        {
            Fault = TrignoFault.Disconnected,
        };
        Assert.Matches(
            "PROBLEM trigno .*Control Utility is running",
            Child.Prosthetic("doctor", "--source", server.Source).Output
        );
    }

    [Fact]
    public void Emulate_refuses_what_it_cannot_serve()
    {
        using var server = new TrignoEmulator(new(new EmulatedEmg(Wearers.Layout)));
        Child.Prosthetic("emulate", "trigno", "--at", server.Source.Split(':')[^1]).RefusedWith("not free", "--at");
        Child.Prosthetic("emulate", "trigno", "--at", "here").RefusedWith("'here' is no port");
        Child.Prosthetic("emulate", "trigno", "--channels", "17").RefusedWith("17", "at most 16");
    }
}
