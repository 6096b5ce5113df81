// A bot for any game.
// It moves at random. Each line that it reads is a word and its arguments, which are JSON.
// Whatever it prints besides its moves is its log.

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

public class Bot {
    static final Random random = new Random();

    static String choose(int seat, String state, List<String> legal, long milliseconds) {
        return legal.get(random.nextInt(legal.size()));
    }

    public static void main(String[] arguments) throws IOException {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
        int seat = 0;
        String state = "";
        List<String> legal = List.of();
        for (String line; (line = input.readLine()) != null; ) {
            String[] words = line.split(" ");
            switch (words[0]) {
                case "start" -> seat = Integer.parseInt(words[2]);
                case "state" -> state = words[1];
                case "legal" -> legal = Arrays.asList(words).subList(1, words.length);
                case "go" -> {
                    System.out.println("move " + choose(seat, state, legal, Long.parseLong(words[1])));
                    System.out.flush();
                }
                default -> {}
            }
        }
    }
}
