using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Cli;

/// <summary>Limbs of other shapes, from their examples, against the emulators.</summary>
public sealed class LimbExampleTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(
        "five-finger-hand",
        "bridge",
        "--limb bridge --joints thumb=0,index=1,middle=2,ring=3,little=4,forearm=5",
        "little"
    )]
    [InlineData("above-elbow", "bridge", "--limb bridge --joints elbow=0,forearm=1,hand=2", "elbow")]
    [InlineData("bento-arm", "dynamixel", "--limb bento", "hand")]
    public void An_example_moves_its_emulator_and_setup_writes_the_same_wiring(
        string name,
        string kind,
        string answers,
        string joint
    )
    {
        (string example, string port, bool hasSites) = (
            Repository.File($"examples/{name}.jsonc"),
            _scratch["port"],
            joint == "elbow"
        );
        using var emulate = new Child([
            "sh",
            "-c",
            """exec "$0" emulate "$1" --at "$2" 2>&1""",
            Child.Executable,
            kind,
            port,
        ]);
        emulate.WaitFor("prosthetic run");

        Child
            .Prosthetic([
                "setup",
                "--config",
                _scratch["own.jsonc"],
                "--state",
                _scratch["state"],
                "--source",
                "sim",
                "--limb-port",
                port,
                "--yes",
                .. answers.Split(' '),
            ])
            .Succeeded();
        JsonObject wanted = Settings.Load(example).ToJson()[kind]!.AsObject();
        foreach ((_, JsonNode? servo) in wanted["servos"]!.AsObject())
        {
            servo!.AsObject().Remove("start_position");
        }

        Assert.True(
            JsonNode.DeepEquals(wanted, Settings.Load(_scratch["own.jsonc"]).ToJson()[kind]),
            File.ReadAllText(_scratch["own.jsonc"])
        );

        ProfileFile.Save(hasSites ? SiteProfiles.Fit(new(2, 1000)) : Wearers.Covariance, _scratch["me.profile"]);
        using var served = new Served(
            _scratch["state"],
            "--config",
            example,
            "--profile",
            _scratch["me.profile"],
            "--source",
            "sim",
            "--output",
            $"{kind}://{port}"
        );
        if (joint == "little")
        {
            Assert.Contains(
                "grips.mug.closed.index 0.5 (was default)",
                served.Client("set", "grips.mug.closed.index=0.5").Succeeded().Output
            );
        }

        if (hasSites)
        {
            served.Client("set", "two_site.home=elbow").Succeeded();
            served.Ask("POST /api/joints/hand/lock");
            served.Ask("POST /api/joints/forearm/lock");
        }

        Eventually.Holds(() => (double)served.Status["joints"]![joint]!["velocity"]! != 0);
        emulate.WaitFor(kind == "bridge" ? "servo at" : "id 5 at");
    }
}
