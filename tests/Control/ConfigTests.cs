using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Service;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

public sealed class ConfigTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Comments_and_trailing_commas_are_allowed_and_paths_start_from_the_file()
    {
        Config config = Load(
            """
            { // mine
              "profile": "me.profile", "source": "file:a.csv",
              "tuning": {"rejection": 0.8, "joints": {"hand": {"gain": 1.2,},},},
            }
            """
        );
        Tuning tuning = config.TuningFor(Wearers.Covariance);
        Assert.Equal((_scratch["me.profile"], $"file:{_scratch["a.csv"]}"), (config.ProfilePath, config.Source));
        Assert.Equal(
            (0.8, new JointTuning(Gain: 1.2, Threshold: 0.07), new JointTuning(Threshold: 0.07)),
            (tuning.Rejection, tuning.Joints[Limb.Hand], tuning.Joints[Limb.Wrist])
        );
    }

    [Theory]
    [InlineData("""{"sorce": "sim"}""", "sorce is unknown; did you mean 'source'?")]
    [InlineData(
        """{"tuning": {"joints": {"hand": {"max_sped": 1}}}}""",
        "tuning.joints.hand.max_sped is unknown; did you mean 'max_speed'?"
    )]
    [InlineData("""{"tuning": {"joints": {"knee": {}}}}""", "use one of wrist, forearm, deviation, hand")]
    [InlineData("""{"tuning": {"joints": {"hand": {"gain": 50}}}}""", "give a number from 0 to 5")]
    [InlineData("""{"tuning": {"joints": {"hand": {"gain": "1"}}}}""", "give a number")]
    [InlineData("""{"tuning": {"joints": {"hand": {"direction": 0.5}}}}""", "give 1 or -1")]
    [InlineData(
        """{"tuning": {"joints": {"hand": {"min_position": 0.8, "max_position": 0.2}}}}""",
        "above max_position"
    )]
    [InlineData("""{"tuning": {"motions": {"hand_opem": "rest"}}}""", "did you mean 'hand_open'?")]
    [InlineData("""{"tuning": {"motions": {"hand_open": "pronaton"}}}""", "did you mean 'pronation'?")]
    [InlineData("""{"tuning": {"motions": {"rest": "hand_open"}}}""", "relaxing must stop the limb")]
    [InlineData("""{"tuning": 3}""", "tuning must hold named settings")]
    [InlineData("""{"source": "a", "source": "b"}""", "given twice")]
    [InlineData("""{"source": "\ud800"}""", "not a whole character")]
    [InlineData("""{"version": 2, "novelty": 1}""", "update ProstheticController")]
    [InlineData("""{"pwm": {"servos": {"hand": {}}}}""", "pwm.servos.hand.channel is missing")]
    [InlineData(
        """{"pwm": {"servos": {"hand": {"channel": 0}, "wrist": {"channel": 0, "chip": 0}}}}""",
        "is also that of hand"
    )]
    [InlineData("""{"pwm": {"servos": {"hand": {"channel": 0, "max_pulse_us": 20000}}}}""", "from 400 to 2600")]
    [InlineData("{\n\"source\": \"sim\"\n\"output\": \"pwm\"}", "line 3, column 1: is not JSON")]
    public void A_mistake_is_named_with_its_remedy(string json, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Load(json).TuningFor(Wearers.Covariance)).Message);

    [Fact]
    public void Every_example_loads()
    {
        string[] examples = Directory.GetFiles(Repository.File("examples"));
        Assert.NotEmpty(examples);
        Assert.All(examples, example =>
            Assert.Null(Record.Exception(() => Config.Load(example).TuningFor(Wearers.Network)))
        );
    }

    [Fact]
    public void The_manual_gives_every_parameter_as_it_is_declared()
    {
        string manual = File.ReadAllText(Repository.File("docs/configuration.md"));
        static string Row<T>(Parameter<T> p, T defaults) =>
            $"| `{p.Name}` | {p.Get(defaults)} | {$"{p.Least} to {p.Most} {p.Unit}".Trim()} | {p.Help} |";
        Assert.All(
            [
                .. Tuning.Parameters.Select(p => Row(p, new Tuning())),
                .. JointTuning.Parameters.Select(p => Row(p, Tuning.For(Wearers.Covariance).Joints[0])),
            ],
            (string row) => Assert.Contains(row, manual)
        );
    }

    [Fact]
    public void The_manual_names_the_gain_and_threshold_of_every_way()
    {
        string manual = File.ReadAllText(Repository.File("docs/configuration.md"));
        Assert.All(JointSet.Usual.Numbers.SelectMany(WayTuning.ParametersOf), each =>
            Assert.Contains($"`{each.Name}`", manual)
        );
    }

    private Config Load(string json) => Config.Load(_scratch.Write("config.jsonc", json));
}
