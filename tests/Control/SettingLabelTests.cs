using System.Text.Json.Nodes;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Schemes;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Control;

public class SettingLabelTests
{
    [Theory]
    [InlineData("patterns")]
    [InlineData("regression")]
    [InlineData("whole motions")]
    [InlineData("two sites")]
    [InlineData("one site")]
    public void Every_setting_has_a_label_for_people_that_no_other_in_its_section_has(string scheme)
    {
        Profile profile = scheme switch
        {
            "patterns" => Wearers.Covariance,
            "regression" => Wearers.ProfileOf("covariance-regression"),
            "whole motions" => WholeMotions.Beside,
            "two sites" => SiteProfiles.Pair,
            _ => SiteProfiles.Lone,
        };

        void AssertLabelled(string name, JsonNode schema)
        {
            // The bar makes a failure name the setting.
            Assert.Matches(@"\|[A-Z][A-Za-z -]+$", $"{name}|{schema["title"]}");

            // What a binding lists are the profile's own names.
            if (schema["properties"] is JsonObject members && !Scheme.BindingSections.Contains(name))
            {
                Assert.All(members, member => AssertLabelled(member.Key, member.Value!));
                Assert.Distinct(members.Select(member => (string?)member.Value!["title"]));
            }
        }

        AssertLabelled("tuning", SchemaOf(profile));
    }

    [Fact]
    public void The_label_of_a_way_names_the_way_and_what_it_overrules()
    {
        JsonNode hand = SchemaOf(Wearers.Covariance)["properties"]!["joints"]!["properties"]!["hand"]!;
        Assert.Equal("Closing gain", (string?)hand["properties"]!["closing_gain"]!["title"]);
    }

    private static JsonObject SchemaOf(Profile profile) => TuningJson.Schema(profile, new HardwareLimits(null));
}
