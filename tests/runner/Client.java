import java.io.*;
import java.net.Socket;
import java.util.*;

/** An Othello client that asks questions, with a new reader for each, and tries every square. */
public class Client {
    static String ask(String question) {
        System.out.print(question);
        return new Scanner(System.in).nextLine();
    }

    public static void main(String[] arguments) throws IOException {
        Socket socket = new Socket(ask("Host? "), Integer.parseInt(ask("Port? ")));
        BufferedReader in = new BufferedReader(new InputStreamReader(socket.getInputStream()));
        PrintStream out = new PrintStream(socket.getOutputStream(), true);
        out.println("HELLO~a client~CHAT");
        in.readLine();
        String name = ask("Name? ");
        out.println("LOGIN~" + name);
        in.readLine();
        out.println(ask("> ").toUpperCase());
        boolean mine = false;
        int square = 0;
        for (String line; (line = in.readLine()) != null; ) {
            String[] words = line.split("~");
            switch (words[0]) {
                case "NEWGAME" -> mine = words[1].equals(name);
                case "MOVE" -> { mine = !mine; square = 0; }
                case "ERROR" -> square++;
                case "GAMEOVER" -> { System.out.println(line); return; }
            }
            if (mine) out.println("MOVE~" + square);
        }
    }
}
