from gamehub.foundation.spreadsheet import to_csv


def test_text_stays_text_and_numbers_stay_numbers():
    assert (
        to_csv([["=1+1", "+1", "-a", "@b", " =c", "d", -1.5]])
        == "'=1+1,'+1,'-a,'@b,' =c,d,-1.5\r\n"
    )
    assert to_csv([["a;=1+1", 2]]) == '"a;=1+1","2"\r\n'
